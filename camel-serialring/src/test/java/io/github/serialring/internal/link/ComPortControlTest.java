package io.github.serialring.internal.link;

import static io.github.serialring.testkit.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Wire;
import org.junit.jupiter.api.Test;

class ComPortControlTest {
    private final ComPortControl control = new ComPortControl(OpenErrorsTest.LINE, () -> {});
    private final Telnet telnet = new Telnet(control);

    /** A pseudo-terminal cannot show these settings, so they are checked on the wire. */
    @Test
    void dataBitsParityAndModemLinesAreSentOnceTheServerAgrees() {
        control.takeOutgoing();
        hear("fffd2c");
        assertThat(Wire.text(control.takeOutgoing()))
                .contains(
                        hex("fffa2c 0207 fff0"),
                        hex("fffa2c 0303 fff0"),
                        hex("fffa2c 0508 fff0"),
                        hex("fffa2c 050c fff0"))
                .endsWith(hex("fffa2c 01 000012c0 fff0  fffb06"));
        assertThat(control.ready()).isFalse();

        hear("fffa2c 66 08 fff0  fffa2c 65 000012c0 fff0  fffb00");

        assertThat(control.ready()).isTrue();
        assertThat(control.caveats()).containsExactly("the server set another dataBits than was asked");
    }

    /** The answers are esp-link's. It takes a DO for data, and other small servers take a rate of 0 for a rate. */
    @Test
    void aServerThatConfirmsNothingIsAcceptedAndSentNothingThatItWouldMisread() throws OpenFailure {
        hear("fffd2c fffe00 fffe03 fffe06");
        control.probe();

        assertThat(control.accepted()).isTrue();
        assertThat(control.caveats()).singleElement().asString().contains("does not confirm");
        assertThat(control.sendsText()).isFalse();
        assertThat(Wire.text(control.takeOutgoing())).doesNotContain(hex("fffd"), hex("fffa2c 01 00000000"));
        control.requireLastSettingTaken();
    }

    @Test
    void dataIsFreedOfCommandsAndAnUnknownOptionIsRefusedOnce() {
        control.takeOutgoing();
        assertThat(hear("01 ffff fffb01 02 fff1 fffa2c 6b ffff" + "00".repeat(99) + "fff0 03 fffb01"))
                .isEqualTo(hex("01ff0203"));
        assertThat(Wire.text(control.takeOutgoing())).isEqualTo(hex("fffe01"));
    }

    private String hear(String digits) {
        StringBuilder data = new StringBuilder();
        for (byte value : Wire.bytes(hex(digits))) {
            byte[] read = {value};
            data.append(Wire.text(read), 0, telnet.decode(read, 0, 1));
        }
        return data.toString();
    }
}
