# A bakery splits each day's loaves over six shops. stock.csv is a generated year of their demand,
# with each day's delivery, closings and promotions. stock.outlook.csv has those for the next week.
#   ./pobga replay examples/stock.yaml examples/stock.csv --compare rolling,seasonal
#   ./pobga plan examples/stock.yaml examples/stock.csv --outlook examples/stock.outlook.csv
learner: stock
items: [harbour, station, old-town, campus, airport, mall]
set:
  total: 160            # on a day whose delivery is not known
  spend: exactly
  unit: 1               # whole loaves
  min: 2                # no shelf is empty
  max: {airport: 20}    # the kiosk is small
reward: {model: demand} # a loaf earns 1 if someone wants it
algorithm: {every: day}
forecast: {}            # learn the weekdays, and what a promotion does
log:
  time: day
  item: shop
  value: demand
  total: delivery
  max: room             # 0 while a shop is closed
  features: [promotion]
