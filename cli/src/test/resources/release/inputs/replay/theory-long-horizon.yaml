# stock.csv --json
learner: theory-long-horizon
set: {total: 160}
reward: {model: demand}
log: {time: day}
algorithm: {schedule: theory, horizon: 100000000, gradient_bound: 0.00001, block: 4}
