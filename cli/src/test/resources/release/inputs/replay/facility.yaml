# chances.csv --json
learner: facility
items: [a, b, c, d]
set: {total: 2, max: 1}
reward: {model: facility, value: {b: 2}}
