# sites.csv --json
learner: network-every-day
set: {total: 18}
reward: {model: demand}
log: {time: day, agent: site}
network: {agents: [north, south, east], topology: star}
algorithm: {every: day}
