package io.github.serialring.framing.internal.meter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Messages;
import io.github.serialring.framing.internal.Recorder;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import io.github.serialring.testkit.Wire;
import org.junit.jupiter.api.Test;

class DsmrTest {
    private static final String TELEGRAM = Wire.dsmr("1-0:1.8.1(000012.345*kWh)\r\n0-1:24.2.1(1.5*m3/hour)\r\n");

    private final Recorder sink = new Recorder();
    private final Framer framer = Toolbox.framer("framing=dsmr");

    @Test
    void aTelegramIsVerifiedAfterTheTailOfAnother() {
        sink.feed(framer, TELEGRAM.substring(30), TELEGRAM);
        assertThat(sink.frames).last().isEqualTo(new Frame(TELEGRAM, Status.OK, "dsmr", null));
        assertThat(sink.validBodies()).hasSize(1);
    }

    @Test
    void anAlteredTelegramFailsItsCrc() {
        sink.feed(framer, TELEGRAM.replace("12.345", "12.346"));
        assertThat(sink.frames).extracting(Frame::status).containsExactly(Status.BAD_CHECKSUM);
    }

    @Test
    void anotherCrcReplacesTheUsualOne() {
        String covered = TELEGRAM.substring(0, TELEGRAM.indexOf('!') + 1);
        String other = covered + "%04X\r\n".formatted(Messages.ccitt(0xFFFF, covered) ^ 0xFFFF);
        sink.feed(Toolbox.framer("framing=dsmr&checksum=crc16-x25"), TELEGRAM, other);
        assertThat(sink.validBodies()).containsExactly(other);
    }

    @Test
    void aDamagedBracketDoesNotEndATelegramAsOneWithoutACrc() {
        sink.feed(framer, TELEGRAM.replaceFirst("\\)", "!"), TELEGRAM);
        assertThat(sink.validBodies()).containsExactly(TELEGRAM);
    }

    @Test
    void aHeatMetersIdentificationHasNoSpeedDigit() {
        String telegram = "/NWA-HEAT\r\n\r\n!\r\n";
        assertThat(sink.feed(framer, telegram).validBodies()).containsExactly(telegram);
    }

    @Test
    void anOldMeterHasNoCrcAndItsCutTelegramIsNotJoinedToTheNext() {
        String old = "/ABc5\\2OLD\r\n\r\n1-0:1.8.1(1*kWh)\r\n!\r\n";
        sink.feed(framer, old.substring(0, 22), old);
        assertThat(sink.frames).extracting(Frame::status).containsExactly(Status.PARTIAL, Status.UNCHECKED);
        assertThat(sink.validBodies()).containsExactly(old);
    }
}
