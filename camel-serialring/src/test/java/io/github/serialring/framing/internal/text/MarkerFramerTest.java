package io.github.serialring.framing.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Framers;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Recorder;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkerFramerTest {
    private final Recorder sink = new Recorder();
    private final Framer framer = Framers.marker("$#");

    @Test
    void splitsAtEveryMarkerOfARead() {
        sink.feed(framer, "$A1,x#B2;y$$C\r\nplain\n");
        assertThat(sink.validBodies()).containsExactly("$A1,x", "#B2;y", "$", "$C\r\n", "plain\n");
        assertThat(sink.frames).extracting(Frame::type).containsExactly("A1", "B2", null, "C", null);
    }

    @Test
    void aTypeIsBoundedAndSurvivesASplit() {
        sink.feed(framer, "$GP", "GGA", ",1\n", "$../x\n", "#" + "A".repeat(99) + "\n");
        assertThat(sink.frames).extracting(Frame::type).containsExactly("GPGGA", null, "A".repeat(32));
    }

    @Test
    void silenceCompletesAMessageAndACutDoesNot() {
        sink.feed(framer, "$one");
        framer.silence(sink);
        framer.silence(sink);
        sink.feed(framer, "$tw");
        framer.cut(sink);
        assertThat(sink.frames).extracting(Frame::status).containsExactly(Status.UNCHECKED, Status.PARTIAL);
    }

    @Test
    void aBlankLineIsNoMessage() {
        sink.feed(framer, "$A\r\n\r", "\n$B\n");
        assertThat(sink.frames.get(1)).isEqualTo(new Frame("\r\n", Status.UNFRAMED, null, null));
    }

    @Test
    void withoutEndAtNewlineAMessageSpansLines() {
        sink.feed(Toolbox.framer("framing=marker&endAtNewline=false"), "#A\nB\n#");
        assertThat(sink.validBodies()).containsExactly("#A\nB\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\n", "\n", "\r", "\r\r\n"})
    void stripRemovesAnyLineEndButNoInnerCarriageReturn(String lineEnd) {
        Framer stripping = Toolbox.framer("framing=marker&strip=true");
        sink.feed(stripping, ("$A\rB" + lineEnd + "$C" + lineEnd).split(""));
        stripping.endOfInput(sink);
        assertThat(sink.validBodies()).containsExactly("$A\rB", "$C");
        assertThat(sink.skipped).isEqualTo(2 * lineEnd.length());
    }

    @Test
    void manyMarkersWorkLikeFew() {
        sink.feed(Framers.marker("$#!%\u00ff"), "!aaaaaaaaaa%bbbbbbbbbb\u00ffc$");
        assertThat(sink.validBodies()).containsExactly("!aaaaaaaaaa", "%bbbbbbbbbb", "\u00ffc");
    }
}
