package io.github.serialring.framing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.serialring.framing.internal.FramingKind;
import io.github.serialring.framing.internal.FramingSettings;

/** Built-in framers, for use without Camel. */
public final class Framers {
    private Framers() {}

    /** Marker framing: a message starts at any character of {@code markers} and keeps its line end. */
    public static Framer marker(String markers) {
        return FramingSettings.of(FramingKind.MARKER)
                .markers(markers.getBytes(ISO_8859_1))
                .build()
                .newFramer();
    }

    /** Line framing: a message ends at CR, LF or CRLF, which is stripped. */
    public static Framer line() {
        return FramingSettings.of(FramingKind.LINE).build().newFramer();
    }
}
