# ads.csv --json
learner: network-rewards
items: [search, social, video, radio]
set: {total: 1000, spend: exactly}
feedback: rewards
log: {time: date, item: channel, spent: spend, value: orders}
network: {agents: 2, weights: [[0.7, 0.3], [0.3, 0.7]]}
