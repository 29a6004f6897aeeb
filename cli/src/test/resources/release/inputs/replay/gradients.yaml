# gradients.csv --json
learner: gradients
set: {total: 3, max: 2}
