# ads.csv --json --history ads-earlier.csv
learner: history-rewards
items: [search, social, video, radio]
set: {total: 1000, spend: exactly}
feedback: rewards
log: {time: date, item: channel, spent: spend, value: orders}
algorithm: {every: day, timezone: Europe/Paris, grace: 2h}
