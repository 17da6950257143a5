package io.github.serialring.framing.internal.modbus;

import static io.github.serialring.testkit.Wire.big;
import static io.github.serialring.testkit.Wire.hex;
import static io.github.serialring.testkit.Wire.modbus;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Recorder;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModbusRtuTest {
    private final Recorder sink = new Recorder();
    private final Framer framer = Toolbox.framer("framing=modbus-rtu");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "11 01 0013 0025",
                "11 01 05 cd6bb20e1b",
                "11 02 01 ac",
                "11 03 006b 0003",
                "11 03 02 0001",
                "11 04 06 000a000b000c",
                "11 05 00ac ff00",
                "00 06 0001 0003",
                "11 07 6d",
                "11 08 0000 a537",
                "11 0b",
                "11 0b ffff 0108",
                "11 0c 08 0000010801212000",
                "11 0f 0013 000a 02 cd01",
                "11 0f 0013 000a",
                "11 10 0001 0002 04 000a0102",
                "11 10 0001 0002",
                "11 11",
                "11 11 02 b4ff",
                "11 14 07 06000400010002",
                "11 16 0004 00f2 0025",
                "11 17 0003 0006 000e 0001 02 00ff",
                "11 17 04 00fe0acd",
                "11 18 04de",
                "11 18 0004 0001 01b8",
                "11 2b 0e 01 00",
                "11 2b 0e 01 01 00 00 02 00 02 4142 01 01 43",
                "11 83 02"
            })
    void aFrameOfEachFunctionIsDeliveredAtItsLastByte(String digits) {
        String frame = modbus(hex(digits));
        sink.feed(framer, frame.split(""));
        assertThat(sink.frames).containsExactly(new Frame(frame, Status.OK, "modbus-rtu", null));
    }

    @Test
    void aReplyWhoseCrcEndsInZeroIsNotTakenForARequest() {
        List<String> replies = new ArrayList<>();
        for (int value = 0; value < 3000; value++) {
            replies.add(modbus(hex("01 03 04") + big(value * 7919, 4)));
        }
        assertThat(replies).anyMatch(reply -> reply.endsWith("\0"));

        assertThat(sink.feed(framer, String.join("", replies).split("")).validBodies())
                .isEqualTo(replies);
    }

    @Test
    void aRequestWhoseCrcEndsInZeroIsNotTakenForAReply() {
        List<String> frames = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            String device = big(1 + i / 256, 1);
            frames.add(modbus(device + hex("03 02") + big(i, 1) + hex("0001")));
            frames.add(modbus(device + hex("03 02 0000")));
        }
        assertThat(frames).anyMatch(frame -> frame.length() == 8 && frame.endsWith("\0"));

        sink.feed(framer, String.join("", frames));
        framer.silence(sink);

        assertThat(sink.validBodies()).isEqualTo(frames);
    }

    @Test
    void aLoneRequestWhoseCrcEndsInZeroIsWhole() {
        String request = hex("04 03 02b0 0001 8400");
        assertThat(sink.feed(framer, request.split("")).validBodies()).containsExactly(request);
    }

    @Test
    void aStrayZeroHoldsNoReplyBack() {
        String reply = modbus(hex("01 10 0001 0002"));
        assertThat(sink.feed(framer, "\0" + reply).validBodies()).containsExactly(reply);
    }
}
