# stock.csv --json
learner: theory
set: {total: 160}
reward: {model: demand}
log: {time: day}
algorithm: {schedule: theory, horizon: 48, gradient_bound: 3}
