# chances.csv --json
learner: coverage
items: [a, b, c, d]
set: {total: 2, max: 1}
reward: {model: coverage}
