# The spool retries a failed message and reports the outage, so the route needs no error handler of its own.
- errorHandler:
    noErrorHandler: {}

- route:
    id: port-to-kafka
    from:
      uri: "serialring:{{serial.device}}"
      steps:
        # The key keeps a port in one partition. Camel's own headers are not sent, so they are copied.
        - setHeader: {name: kafka.KEY, header: CamelSerialRingPort}
        - setHeader: {name: sequence, simple: {expression: "${header.CamelSerialRingSequence}", resultType: String}}
        - setHeader: {name: time, simple: {expression: "${header.CamelSerialRingTimestamp}", resultType: String}}
        - setHeader: {name: type, header: CamelSerialRingType}
        - setHeader: {name: lostBefore, simple: {expression: "${header.CamelSerialRingLostBefore}", resultType: String}}
        - to: "kafka:{{serial.topic}}"
