package io.github.serialring;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;

class KameletTest extends DeviceTest {
    @Test
    void theSourceReadsAndTheSinkWritesOneSharedPort() throws Exception {
        RouteBuilder.addRoutes(
                rig.context,
                routes -> routes.from(
                                "kamelet:serialring-source?port=" + port + "&baudRate=4800&framing=line&encoding=UTF-8")
                        .setBody(routes.simple("${header.CamelSerialRingSequence}:${body}"))
                        .to("kamelet:serialring-sink?port=" + port + "&suffix=hex:0d0a"));
        rig.context.start();

        device.send("one\ntwo\n");

        assertThat(device.receiveText(14)).isEqualTo("1:one\r\n2:two\r\n");
        assertThat(device.baudRate()).isEqualTo(4800);
    }
}
