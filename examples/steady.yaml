# A bakery sends 160 loaves a day to six shops. steady.csv is a generated year of their demand.
#   ./pobga replay examples/steady.yaml examples/steady.csv
learner: stock
items: [harbour, station, old-town, campus, airport, mall]
set:
  total: 160
  spend: exactly
  min: 2                # no shelf is empty
  max: {airport: 15}    # the kiosk is small
reward: {model: demand} # a loaf earns 1 if someone wants it
log: {time: day}
