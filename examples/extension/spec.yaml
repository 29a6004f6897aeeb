# A set and a model of your own. From the project's root:
#   mvn -q -Dquick -DskipTests -pl examples/extension -am package
#   POBGA_CLASSPATH=examples/extension/target/extension.jar \
#     ./pobga replay examples/extension/spec.yaml examples/steady.csv
learner: own
set: {kind: risk-limit, limit: 10}
reward: {model: logarithmic}
log: {time: day}
