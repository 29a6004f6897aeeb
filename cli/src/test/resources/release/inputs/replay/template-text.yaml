# products.csv
learner: template
set: {total: 20}
reward: {model: demand}
log: {time: date, learner: product, item: store, value: units}
