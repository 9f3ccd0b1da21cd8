# The oven data, lives, circuits and costs in this folder are all made up.
format_version: 1
name: Hot circuits (made-up data and costs)
costs:
  failure: 5000000
  replacement: 70000
  repair: 100000
  tasks: {thermography: 300, diagnostic-testing: 8000}
