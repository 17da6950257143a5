package io.github.serialring.framing.internal;

import io.github.serialring.framing.Framer;
import java.util.Set;
import java.util.function.Function;

/** The values of the {@code framing} option. */
public enum FramingKind {
    MARKER(MarkerFramer::new, 500, false, "markers", "endAtNewline"),
    LINE(LineFramer::new, 0, true);

    @SuppressWarnings("ImmutableEnumChecker") // a constructor reference
    private final Function<FramingSettings, Framer> constructor;

    private final int idleMillis;
    private final boolean strips;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable
    private final Set<String> options;

    FramingKind(Function<FramingSettings, Framer> constructor, int idleMillis, boolean strips, String... options) {
        this.constructor = constructor;
        this.idleMillis = idleMillis;
        this.strips = strips;
        this.options = Set.of(options);
    }

    /** The options that this framing takes beyond those that all do. */
    public Set<String> options() {
        return options;
    }

    Framer newFramer(FramingSettings settings) {
        return constructor.apply(settings);
    }

    int defaultIdleMillis() {
        return idleMillis;
    }

    boolean stripsByDefault() {
        return strips;
    }
}
