package io.github.serialring;

import static io.github.serialring.testkit.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.testkit.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The option {@code encode} in a route. The encoders themselves are tested beside the framers. */
class EncodeTest extends WritingTest {
    @Test
    void theFramingMayComeFromTheConsumerAndTheSuffixFollows() throws Exception {
        writeTo("encode=true&suffix=hex:ff");
        rig.start(port + "?framing=modbus-rtu");

        send(Wire.bytes(hex("010300000002")));

        assertThat(device.receiveText(9)).isEqualTo(hex("010300000002 c40b ff"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"marker", "raw", "idle", "dsmr", "sml", "tic"})
    void aFramingThatCannotEncodeFailsTheStart(String framing) throws Exception {
        writeTo("encode=true");

        assertThatThrownBy(() -> rig.start(port + "?framing=" + framing))
                .hasStackTraceContaining("Option encode is not accepted with framing=" + framing);
    }

    @Test
    void aBodyThatWouldBeTwoCommandsFailsItsExchangeAndNothingIsSent() throws Exception {
        writeTo("encode=true&framing=line");
        rig.context.start();

        assertThat(send("say hi\r\nreboot").get().getException())
                .hasMessage(
                        "With encode=true and framing=line the body must be one line, but it is 'say hi\\r\\nreboot'");
        send("next\n");
        assertThat(device.receiveText(6)).isEqualTo("next\r\n");
    }
}
