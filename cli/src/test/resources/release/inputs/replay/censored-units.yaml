# sales.csv --json
learner: censored-units
set: {total: 16, unit: 1}
reward: {model: demand, censored: true}
log: {time: day, item: shop, value: sold, spent: stock, censored: true}
