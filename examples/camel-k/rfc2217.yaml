apiVersion: camel.apache.org/v1
kind: Integration
metadata:
  name: serial-over-rfc2217
spec:
  replicas: 1
  dependencies:
    - mvn:io.github.serialring:camel-serialring:0.1.0-SNAPSHOT
  flows:
    - route:
        id: port-to-kafka
        from:
          # One placeholder, because Camel K refuses a literal scheme that is not in its catalog.
          uri: "{{serial.uri}}"
          steps:
            - setHeader: {name: kafka.KEY, header: CamelSerialRingPort}
            - setHeader: {name: sequence, simple: {expression: "${header.CamelSerialRingSequence}", resultType: String}}
            - setHeader: {name: time, simple: {expression: "${header.CamelSerialRingTimestamp}", resultType: String}}
            - setHeader: {name: type, header: CamelSerialRingType}
            - to: kafka:serial
  traits:
    camel:
      properties:
        - serial.uri=serialring:rfc2217://serial-server:2217?baudRate=115200&framing=gnss&maxInFlight=500&spoolDirectory=/var/lib/serialring/spool
        - camel.component.kafka.brokers=kafka:9092
        - camel.component.kafka.value-serializer=org.apache.kafka.common.serialization.ByteArraySerializer
        - camel.component.kafka.enable-idempotence=true
        - camel.component.kafka.linger-ms=5
    deployment:
      # A port and a spool have one owner, so the old pod must go before the new one starts.
      strategy: Recreate
    health:
      enabled: true
    mount:
      volumes:
        - serialring-spool:/var/lib/serialring
  template:
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
      containers:
        - name: integration
