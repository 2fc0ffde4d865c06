# The amendment: only what differs from the filing that it amends.
format: 1
amends: ../CA-2021-RZRLC
date: 2021-08-05
status: approved

amendment:
  requested_by: South Carolina Department of Insurance
  cap: 12%

selections:
  liability.amended_change:
    value: 14.2%
    reason: The change that the Department approved under the cap.
  other_than_collision.amended_change:
    value: 8.0%
    reason: The change that the Department approved under the cap.
  collision.amended_change:
    value: 11.7%
    reason: The change that the Department approved under the cap.
