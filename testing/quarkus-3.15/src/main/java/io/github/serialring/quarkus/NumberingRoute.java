package io.github.serialring.quarkus;

import org.apache.camel.builder.RouteBuilder;

/** Answers each line with its number. */
public class NumberingRoute extends RouteBuilder {
    @Override
    public void configure() {
        from("serialring:{{device}}?framing=line&encoding=UTF-8")
                .setBody(simple("${header.CamelSerialRingSequence}:${body};"))
                .to("serialring:{{device}}");
    }
}
