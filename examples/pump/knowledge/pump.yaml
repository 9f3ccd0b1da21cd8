# A made-up pump, to show that new equipment needs YAML alone. None of these values is from a source.
#
#   pmbasis plan examples/pump/register.csv --knowledge examples/pump/knowledge
format_version: 1

stressors:
  S: {name: solids, meaning: Abrasive solids in the water, source: made up}

parts:
  pump: {}

tasks:
  vibration-survey:
    name: Vibration survey
    objective: Find a worn bearing or impeller while the pump still runs.
    source: made up
  seal-inspection:
    name: Seal inspection
    objective: Find a weeping seal.
    source: made up

mechanisms:
  bearing-fatigue:
    part: pump
    location: bearing
    effect: The bearing spalls
    time_code: UW8_12
    tasks: {vibration-survey: H, replacement: H}
    source: made up
  impeller-erosion:
    part: pump
    location: impeller
    effect: The impeller wears thin
    time_code: W5
    stressors: [S]
    tasks: {vibration-survey: L, replacement: H}
    source: made up
  seal-wear:
    part: pump
    location: seal
    effect: The seal leaks
    time_code: UW6
    stressors: [S]
    tasks: {seal-inspection: M, replacement: H}
    source: made up
  casing-crack:
    part: pump
    location: casing
    effect: The casing cracks
    time_code: R
    tasks: {replacement: H}
    source: made up

templates:
  pump:
    source: made up
    intervals:
      vibration-survey: {critical-high: 3M, critical-low: 6M, minor: 2Y}
      seal-inspection: {critical: 1Y, minor: AR, minor-low-mild: NA}
      replacement: {all: AR}

types:
  water-pump:
    description: A made-up centrifugal pump
    source: made up
    template: pump
    mechanisms: [bearing-fatigue, impeller-erosion, seal-wear, casing-crack]
