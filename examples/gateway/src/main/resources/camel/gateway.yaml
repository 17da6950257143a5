# The spool retries a failed batch and reports it once, so the routes need no error handler of their own.
- errorHandler:
    noErrorHandler: {}

- beans:
    - name: batches
      type: io.github.serialring.examples.gateway.Batches
    - name: done
      type: org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository

- route:
    id: port
    from:
      uri: "serialring:{{gateway.device}}"
      steps:
        # Each destination is tried even if another has failed.
        - multicast:
            steps:
              - to: direct:files
              - to: direct:http
              - to: direct:kafka

# In each route below, idempotentConsumer skips a batch that is being retried for another destination's sake.

- route:
    id: files
    from:
      uri: direct:files
      steps:
        - filter:
            constant: "{{gateway.files.enabled}}"
            steps:
              - idempotentConsumer:
                  simple: "files ${header.CamelSerialRingSequence}"
                  idempotentRepository: done
                  completionEager: true
                  steps:
                    - split:
                        method: {ref: batches, method: byDay}
                        stopOnException: true
                        steps:
                          - to: "file:{{gateway.files.directory}}?fileExist=Append"

- route:
    id: http
    from:
      uri: direct:http
      steps:
        - filter:
            constant: "{{gateway.http.enabled}}"
            steps:
              - idempotentConsumer:
                  simple: "http ${header.CamelSerialRingSequence}"
                  idempotentRepository: done
                  completionEager: true
                  steps:
                    - bean: {ref: batches, method: toJsonLines}
                    - setHeader: {name: Content-Type, constant: application/x-ndjson}
                    - doTry:
                        steps:
                          - to:
                              uri: "{{gateway.http.url}}"
                              parameters:
                                httpMethod: POST
                                connectTimeout: "{{gateway.http.timeout}}"
                                responseTimeout: "{{gateway.http.timeout}}"
                                automaticRetriesDisabled: true
                                skipResponseHeaders: true
                        # The server will never take this batch, and retrying would block all behind it.
                        doCatch:
                          - exception: [org.apache.camel.http.base.HttpOperationFailedException]
                            onWhen:
                              simple: "${exception.statusCode} in '400,413,422'"
                            steps:
                              - log:
                                  loggingLevel: WARN
                                  message: "HTTP ${exception.statusCode}: batch ${header.CamelSerialRingSequence} is set aside in {{gateway.data}}/rejected"
                              - to: "file:{{gateway.data}}/rejected?fileName=${header.CamelSerialRingSequence}.ndjson"

- route:
    id: kafka
    from:
      uri: direct:kafka
      steps:
        - choice:
            # Decided at start-up, so that no Kafka client is created unless it is wanted.
            precondition: true
            when:
              - simple: "{{gateway.kafka.enabled}}"
                steps:
                  - idempotentConsumer:
                      simple: "kafka ${header.CamelSerialRingSequence}"
                      idempotentRepository: done
                      completionEager: true
                      steps:
                        - bean: {ref: batches, method: toKafkaRecords}
                        - to:
                            uri: "kafka:{{gateway.kafka.topic}}"
                            parameters:
                              brokers: "{{gateway.kafka.brokers}}"
                              valueSerializer: org.apache.kafka.common.serialization.ByteArraySerializer
                              batchWithIndividualHeaders: true
                              enableIdempotence: true
                              requestRequiredAcks: all
                              lingerMs: 5
                              # Synchronous, so that a batch stops at its first failure.
                              synchronous: true
                              maxBlockMs: "{{gateway.kafka.timeout}}"
            otherwise:
              steps:
                - log: {loggingLevel: TRACE, message: Kafka is off}
