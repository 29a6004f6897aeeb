# sales.csv --json
learner: censored
set: {total: 16}
reward: {model: demand, censored: true}
log: {time: day, item: shop, value: sold, spent: stock, censored: true}
