# sites.csv --json --compare all
learner: network-rivals
set: {total: 18}
reward: {model: demand}
log: {time: day, agent: site}
network: {agents: [north, south, east], mode: sync}
