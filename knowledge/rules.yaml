# yaml-language-server: $schema=schema.json
# Rules outrank money. They are tried in this order, every rule that matches fires, and the stricter wins.
format_version: 1

rules:
  critical-never-runs-to-failure:
    when: {importance: critical}
    then: {never_run_to_failure: true}
    reason: A critical asset never runs to failure.
    source: EPRI
  needed-for-redundancy:
    when: {redundancy: backup}
    then: {never_run_to_failure: true}
    reason: It backs up another feed, so it never runs to failure.
    source: EPRI
  only-feed:
    when: {redundancy: only-feed}
    then: {never_run_to_failure: true}
    reason: Its loss alone drops a load, so it never runs to failure.
    source: ours, from EPRI's condition that the failure harms nothing else
  regulatory-cap:
    when: {site_cap: "yes"}
    then: {apply_site_cap: true, never_run_to_failure: true}
    reason: No interval exceeds the regulatory cap that the site sets.
    source: EPRI
  critical-deferral-needs-evaluation:
    when: {importance: critical}
    then: {longer_interval_needs_evaluation: true}
    reason: An interval longer than the template's is only a proposal, and needs a recorded evaluation.
    source: EPRI
  nonshielded-insulation-untestable:
    when: {shielded: "no", task: diagnostic-testing}
    then: {no_credit_at: [insulation]}
    reason: Nonshielded insulation cannot be tested, so testing earns credit for terminations and splices only.
    source: EPRI
  shield-not-stated:
    when:
      - {assumed: shielded, task: diagnostic-testing, kv: {at_most: 5}}
      - {assumed: shielded, task: diagnostic-testing, kv: {stated: false}}
    then: {no_credit_at: [insulation, insulation shield, metal screen]}
    reason: The register does not say that it is shielded, so testing the cable itself earns no credit.
    source: ours
  test-good:
    when: {test_result: good}
    then: {due: from-test}
    reason: The last test was good, which resets the due date.
    source: ours
  test-further-study:
    when: {test_result: further-study}
    then: {due: from-test, interval_share: 0.5, never_run_to_failure: true}
    reason: The last test calls for further study, so its interval is shortened.
    source: ours
  test-action-required:
    when: {test_result: action-required}
    then: {force: repair-or-replace, due: now, interval_share: 1, never_run_to_failure: true}
    reason: "The last test was graded action-required: repair or replace it now, and test again."
    source: ours
  cable-action-required:
    when:
      test_result: action-required
      task: diagnostic-testing
      shielded: "yes"
      test_part: {none_of: [termination, splice]}
    then: {force: replace}
    reason: The finding is not traced to a termination or splice, so the cable is replaced.
    source: ours
  duty-hint:
    when: {duty: high, assumed: {none_of: [duty]}, stressors: {none_of: [D]}, insulation: {stated: true}}
    reason: "Hint: its duty is high but stressor D is off. Add D only if it does run above 75% of ampacity."
    source: ours
