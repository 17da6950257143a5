package io.github.serialring.framing.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.framing.Framer;
import io.github.serialring.framing.Framers;
import io.github.serialring.framing.Status;
import io.github.serialring.framing.internal.Recorder;
import io.github.serialring.framing.internal.Recorder.Frame;
import io.github.serialring.internal.tool.Toolbox;
import org.junit.jupiter.api.Test;

class LineFramerTest {
    private final Recorder sink = new Recorder();
    private final Framer framer = Framers.line();

    @Test
    void aLineIsDeliveredAtItsCarriageReturn() {
        assertThat(sink.feed(framer, "one\r").validBodies()).containsExactly("one");
        sink.feed(framer, "\ntwo\nthree\r\n");
        assertThat(sink.frames).extracting(Frame::body).containsExactly("one", "two", "three");
        assertThat(sink.skipped).isEqualTo(5);
    }

    @Test
    void blankLinesAreReportedOnceEach() {
        sink.feed(framer, "a\r\n\r\n\nb\n");
        assertThat(sink.frames)
                .extracting(Frame::status)
                .containsExactly(Status.UNCHECKED, Status.UNFRAMED, Status.UNFRAMED, Status.UNCHECKED);
    }

    @Test
    void theEndOfInputCompletesTheLastLine() {
        sink.feed(framer, "a\nb");
        framer.endOfInput(sink);
        assertThat(sink.validBodies()).containsExactly("a", "b");
    }

    @Test
    void withoutStripEveryByteIsInSomeBody() {
        sink.feed(Toolbox.framer("framing=line&strip=false"), "a\r\nb\n");
        assertThat(sink.frames).extracting(Frame::body).containsExactly("a\r", "\n", "b\n");
    }
}
