# sites.csv --json
learner: network-sync
set: {total: 18}
reward: {model: demand}
log: {time: day, agent: site}
network: {agents: [north, south, east], topology: star, mode: sync}
