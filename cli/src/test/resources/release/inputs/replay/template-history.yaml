# products.csv --json --history products-earlier.csv --compare even,rolling,oga
learner: template-history
set: {total: 20}
reward: {model: demand}
log: {time: date, learner: product, item: store, value: units}
