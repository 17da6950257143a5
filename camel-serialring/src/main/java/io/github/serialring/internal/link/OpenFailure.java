package io.github.serialring.internal.link;

import java.io.IOException;

/** Why a port could not be opened. The message gives the cause and the remedy. */
public final class OpenFailure extends IOException {
    private static final long serialVersionUID = 1L;

    public enum Reason {
        MISSING,
        AMBIGUOUS,
        PERMISSION,
        BUSY,
        CONTAINER,
        NATIVE_LIBRARY,
        SETTINGS,
        OTHER
    }

    private final Reason reason;

    public OpenFailure(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
