package io.github.serialring.framing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.serialring.framing.internal.text.LineFramer;
import io.github.serialring.framing.internal.text.MarkerFramer;

/** Built-in framers, for use without Camel. */
public final class Framers {
    private Framers() {}

    /** Marker framing: a message starts at any character of {@code markers} and keeps its line end. */
    public static Framer marker(String markers) {
        return new MarkerFramer(markers.getBytes(ISO_8859_1), true, false);
    }

    /** Line framing: a message ends at CR, LF or CRLF, which is stripped. */
    public static Framer line() {
        return new LineFramer(true);
    }
}
