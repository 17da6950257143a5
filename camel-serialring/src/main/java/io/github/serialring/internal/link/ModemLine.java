package io.github.serialring.internal.link;

import java.util.List;
import java.util.Locale;

/** The lines that the device drives. */
public enum ModemLine {
    CTS,
    DSR,
    DCD,
    RI;

    public static final List<ModemLine> ALL = List.of(values());

    private final String gauge = name().toLowerCase(Locale.ROOT);

    /** The public name of the gauge that shows it. */
    public String gauge() {
        return gauge;
    }
}
