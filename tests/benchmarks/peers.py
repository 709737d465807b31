"""The same tree for four other tools. Each function writes it, and gives the commands that check and publish it."""

import subprocess

from tests.benchmarks.cases import children, statement

PER_DOCUMENT = 500  # these tools are meant for many documents of moderate size


def _documents(size):
    return enumerate(range(start, min(start + PER_DOCUMENT, size)) for start in range(0, size, PER_DOCUMENT))


def _parent(number):
    return (number - 1) // 10


def strictdoc(folder, size):
    for index, numbers in _documents(size):
        items = (
            f"\n[REQUIREMENT]\nUID: C{number}\nSTATEMENT: {statement(number)}\n"
            + f"RELATIONS:\n- TYPE: Parent\n  VALUE: C{_parent(number)}\n" * bool(number)
            for number in numbers
        )
        (folder / f"part{index}.sdoc").write_text(f"[DOCUMENT]\nTITLE: Part {index}\n{''.join(items)}")
    export = ["strictdoc", "export", ".", "--no-parallelization"]
    return [*export, "--formats", "json"], export


def doorstop(folder, size):
    subprocess.run(["git", "init", "--quiet", folder], check=True)
    (folder / ".doorstop.yml").write_text("settings: {digits: 6, prefix: C, sep: ''}\n")
    for number in range(size):
        links = f"[C{_parent(number) + 1:06}]" if number else "[]"
        item = f"active: true\nlevel: {number + 1}\nlinks: {links}\nnormative: true\ntext: {statement(number)}\n"
        (folder / f"C{number + 1:06}.yml").write_text(item)
    check = ["doorstop", "--no-reformat", "--no-review-check", "--no-suspect-check", "--no-ref-check"]
    return check, ["doorstop", "publish", "C", "out/C.html", "--html"]


def sphinx_needs(folder, size):
    (folder / "conf.py").write_text("extensions = ['sphinx_needs']\nneeds_id_regex = '.+'\n")
    (folder / "index.rst").write_text("Case\n====\n\n.. toctree::\n   :glob:\n\n   part*\n")
    for index, numbers in _documents(size):
        items = (
            f"\n.. req:: {statement(number)}\n   :id: C{number}\n" + f"   :links: C{_parent(number)}\n" * bool(number)
            for number in numbers
        )
        (folder / f"part{index}.rst").write_text(f"Part\n====\n{''.join(items)}")
    return tuple(["sphinx-build", "-q", "-E", "-b", builder, ".", builder] for builder in ("needs", "html"))


def verocase(folder, size):
    lines, pending = [], [(0, 0)]
    while pending:
        number, depth = pending.pop()
        lines.append(f"{'  ' * depth}- Claim C{number}: {statement(number)}\n")
        pending += [(child, depth + 1) for child in reversed(children(number, size))]
    (folder / "case.ltac").write_text("".join(lines))
    regions = ["package *", *(f"element C{number}" for number in range(size))]
    page = "".join(f"<!-- verocase {name} -->\n<!-- end verocase -->\n<p>Tested.</p>\n" for name in regions)
    (folder / "case.html").write_text(page)
    return None, ["python", "-m", "verocase", "--stdout", "case.html"]  # its own script exits 1 on success


PEERS = {"StrictDoc": strictdoc, "Doorstop": doorstop, "sphinx-needs": sphinx_needs, "verocase": verocase}
