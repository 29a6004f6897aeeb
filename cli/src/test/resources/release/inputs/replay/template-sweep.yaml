# products.csv --json --sweep algorithm.step=0.3,1
learner: template-sweep
set: {total: 20}
reward: {model: demand}
log: {time: date, learner: product, item: store, value: units}
