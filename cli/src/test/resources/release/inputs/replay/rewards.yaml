# ads.csv --json
learner: rewards
items: [search, social, video, radio]
set: {total: 1000, spend: exactly}
feedback: rewards
log: {time: date, item: channel, spent: spend, value: orders}
algorithm: {block: 2, curve_memory: 20, seed: 5}
