# An ad account, run from the exports that the platforms give each morning. Each export restates the
# last 14 days, as revenue trickles in. The figures are generated. See docs/guides/ad-accounts.md.
#   ./pobga plan examples/account/ads.yaml examples/account/exports --outlook examples/account/calendar.csv
#   ./pobga replay examples/account/ads.yaml examples/account/exports
learner: account
feedback: rewards
# No day's budgets add up to more than this, and a campaign gets nothing or at least 40.
set: {total: 14000, min_if_used: 40}
pace:
  per: month
  total: {2025-01: 145000, 2025-02: 130000, 2025-03: 145000, 2025-04: 140000, 2025-05: 145000}
# Money is spent only while one more unit of it brings in 2.
objective: {min_return: 2}
reports: {mode: replace, matures: 14d, blank: zero}
algorithm: {every: day}
forecast: {}
log: {time: day, item: campaign, planned: budget, spent: cost, value: revenue, features: [sale]}
