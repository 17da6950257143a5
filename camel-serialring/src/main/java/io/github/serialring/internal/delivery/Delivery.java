package io.github.serialring.internal.delivery;

import io.github.serialring.internal.port.Received;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The messages of one exchange. */
public final class Delivery {
    private final List<Received> messages;
    private final BiConsumer<Delivery, @Nullable Throwable> onFinish;

    Delivery(List<Received> messages, BiConsumer<Delivery, @Nullable Throwable> onFinish) {
        this.messages = messages;
        this.onFinish = onFinish;
    }

    public List<Received> messages() {
        return messages;
    }

    /** {@code failure} is null if the exchange succeeded or its error was handled. */
    public void finish(@Nullable Throwable failure) {
        onFinish.accept(this, failure);
    }

    long bytes() {
        long bytes = 0;
        for (int i = 0; i < messages.size(); i++) {
            bytes += messages.get(i).body().length;
        }
        return bytes;
    }
}
