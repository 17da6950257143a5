package io.github.serialring.testkit.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.serialring.testkit.Nmea;
import io.github.serialring.testkit.Pty;
import io.github.serialring.testkit.Waits;
import io.github.serialring.testkit.Wire;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;

/**
 * Puts an application that forwards a port to a topic through two outages, each longer than its producer's timeouts.
 * The device talks all the while, so that newer records are waiting when the oldest is given up.
 */
public final class Outages {
    private final KafkaBroker broker;
    private final Pty device;
    private final Set<String> firstArrivals = new LinkedHashSet<>();
    private int sent;

    public Outages(KafkaBroker broker, Pty device) {
        this.broker = broker;
        this.device = device;
    }

    /** The application must have started while the broker was stopped. {@code failures} counts its failed exchanges. */
    public void assertFirstArrivalsStayInOrder(String topic, Callable<Long> failures) throws Exception {
        talkUntilOneMore(failures);
        broker.restart();
        try (TopicReader reader = new TopicReader(broker, topic)) {
            talkUntil(() -> read(reader).size() > sent / 2);

            broker.freeze();
            talkUntilOneMore(failures);
            // The first few to fail are in the socket and get stored after all. Those behind them must expire too.
            int until = sent + 50;
            talkUntil(() -> sent >= until);
            broker.thaw();
            Waits.eventually().until(() -> read(reader).size() >= sent);
        }
        assertThat(firstArrivals.stream().toList())
                .isEqualTo(
                        IntStream.rangeClosed(1, sent).mapToObj(Nmea::numbered).toList());
    }

    private Set<String> read(TopicReader reader) {
        reader.poll().forEach(stored -> firstArrivals.add(Wire.text(stored.value())));
        return firstArrivals;
    }

    private void talkUntilOneMore(Callable<Long> failures) throws Exception {
        long before = failures.call();
        talkUntil(() -> failures.call() > before);
    }

    private void talkUntil(Callable<Boolean> done) {
        Waits.eventually().pollInterval(Duration.ofMillis(20)).until(() -> {
            device.send(Nmea.numbered(++sent));
            return done.call();
        });
    }
}
