# chances.csv --json --compare all
learner: rivals-coverage
set: {total: 2, max: 1}
reward: {model: coverage}
