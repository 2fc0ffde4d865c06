# The amendment: only what differs from the filing that it amends.
format: 1
amends: ../CA-2021-RZRLC
date: 2021-08-05
status: approved

letter:
  background: Circular LI-CA-2021-209 announced the filing as it was first submitted.
  references:
    - {number: LI-CA-2021-274, date: 2021-08-05, title: The amended rules for zone-rated risks}
    - {number: LI-CA-2021-209, date: 2021-06-14, title: These loss costs as first filed}
    - {number: LI-CL-2021-004, date: 2021-02-17, title: Lead times for notice to policyholders}
  company_action: >-
    Each insurer sets its own rates and their effective date. One that adopts these loss costs need not file with the
    Department, but must keep a record that the Department can examine.

amendment:
  requested_by: South Carolina Department of Insurance
  cap: 12%

selections:
  liability.amended_change:
    value: 14.2%
    reason: The Department approved this allocation of the cap.
  other_than_collision.amended_change:
    value: 8.0%
    reason: The Department approved this allocation of the cap.
  collision.amended_change:
    value: 11.7%
    reason: The Department approved this allocation of the cap.

# The state's changes as approved. They were measured on a distribution by zone that the filing does not have.
state_changes:
  liability:
    as_amended: {change: 14.3%, at_base: 1080}
  other_than_collision:
    as_amended: {change: 8.4%, at_base: 193}
  collision:
    as_amended: {change: 8.3%, at_base: 248}
