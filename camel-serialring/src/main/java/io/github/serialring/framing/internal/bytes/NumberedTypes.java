package io.github.serialring.framing.internal.bytes;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The Type headers of messages that are known by a number. Devices repeat a few, so their strings are reused. */
public final class NumberedTypes {
    private final IntFunction<String> spelling;
    private final int[] ids = new int[251];
    private final @Nullable String[] names = new String[ids.length];

    public NumberedTypes(IntFunction<String> spelling) {
        this.spelling = spelling;
    }

    public String of(int id) {
        int slot = id % ids.length;
        String name = names[slot];
        if (name == null || ids[slot] != id) {
            name = spelling.apply(id);
            ids[slot] = id;
            names[slot] = name;
        }
        return name;
    }
}
