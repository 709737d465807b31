- id: casekit
  name: casekit check
  description: Fail unless every safety case is supported.
  entry: casekit check
  args: [.]
  language: python
  # Any file can be a source, and a source can expire with no change at all.
  always_run: true
  pass_filenames: false
