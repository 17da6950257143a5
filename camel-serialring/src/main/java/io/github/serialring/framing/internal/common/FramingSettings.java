package io.github.serialring.framing.internal.common;

import io.github.serialring.framing.internal.checksum.Verifier;
import io.github.serialring.internal.options.Options;

/** What all built-in framings take. Each reads the options that only it has from {@code options}. */
public record FramingSettings(Options options, int maxMessageSize, boolean strip, int idleMillis, Verifier verifier) {
    /** A size or offset whose range follows from other options. */
    public int number(String name, int least, int most) {
        return options.number(name, least, most, " with this framing and maxMessageSize");
    }
}
