"""The words that tables use for headings and results."""


def result_key(text: str) -> str:
    return " ".join(text.casefold().split())
