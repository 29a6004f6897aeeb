# totals.csv --json
learner: totals
items: [tv, radio, web]
set: {total: 100}
feedback: totals
log: {time: week, value: revenue, spent: [tv, radio, web]}
