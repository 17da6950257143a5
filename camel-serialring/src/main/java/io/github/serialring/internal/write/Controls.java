package io.github.serialring.internal.write;

import org.jspecify.annotations.Nullable;

/**
 * What one write does to the line besides sending its bytes.
 *
 * @param dtr null to leave it, as with {@code rts}
 * @param breakMillis 0 for no break
 * @param baudRate the rate from after the bytes, or 0 to keep it
 */
public record Controls(@Nullable Boolean dtr, @Nullable Boolean rts, int breakMillis, int baudRate) {
    public static final Controls NONE = new Controls(null, null, 0, 0);

    public boolean any() {
        return dtr != null || rts != null || breakMillis > 0 || baudRate > 0;
    }
}
