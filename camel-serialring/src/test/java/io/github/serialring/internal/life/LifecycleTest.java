package io.github.serialring.internal.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.serialring.internal.concurrent.Deadline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LifecycleTest {
    private final List<Recorded> opened = new ArrayList<>();
    private final Lifecycle life = new Lifecycle(state -> {
        opened.add(new Recorded(state));
        return opened.get(opened.size() - 1);
    });
    private IOException startFailure;

    private final class Recorded implements Pipeline {
        final Supplier<State> state;
        final List<State> seen = new ArrayList<>();
        int pending;
        int closes;
        Error failure;

        Recorded(Supplier<State> state) {
            this.state = state;
        }

        @Override
        public void start() throws IOException {
            if (startFailure != null) {
                throw startFailure;
            }
        }

        @Override
        public void stateChanged() {
            seen.add(state.get());
        }

        @Override
        public int pending() {
            if (failure != null) {
                throw failure;
            }
            return pending;
        }

        @Override
        public boolean isOwnThread() {
            return false;
        }

        @Override
        public void close(Deadline deadline) {
            closes++;
        }
    }

    @Test
    void theArchitecturePageListsExactlyTheLegalMoves() throws IOException {
        List<String> rows = Stream.of(Event.values())
                .map(event -> {
                    List<State> from = Stream.of(State.values())
                            .filter(state -> event.after(state) != state)
                            .toList();
                    String sources = from.stream().map(State::name).collect(Collectors.joining(", "));
                    return "| `" + event + "` | " + sources + " | " + event.after(from.get(0)) + " |";
                })
                .toList();

        assertThat(Files.readString(Path.of("../docs/architecture.md"))).contains(rows);
    }

    @Test
    void thePipelineHearsEachMoveOfAGracefulStop() throws IOException {
        life.start();
        Stream.of(Event.WIND_DOWN, Event.SUSPEND, Event.RESUME, Event.DRAIN, Event.RESUME)
                .forEach(life::on);
        life.stop(Deadline.inMillis(0));

        assertThat(opened.get(0).seen)
                .containsExactly(State.RUNNING, State.WINDING_DOWN, State.DRAINING, State.STOPPING, State.STOPPED);
    }

    @Test
    void aStopThatIsCalledOffKeepsItsPipeline() throws IOException {
        life.start();
        Stream.of(Event.WIND_DOWN, Event.DRAIN, Event.END_WAIT, Event.RESUME).forEach(life::on);

        assertThat(life.state()).isEqualTo(State.RUNNING);
        assertThat(opened).singleElement().matches(pipeline -> pipeline.closes == 0);
    }

    @Test
    void aFailedStartAndAFailedDrainBothEndStoppedAndClosed() throws IOException {
        startFailure = new IOException("no port");
        assertThatThrownBy(life::start).isSameAs(startFailure);
        startFailure = null;
        life.start();
        opened.get(1).failure = new OutOfMemoryError();
        assertThatThrownBy(() -> life.stop(Deadline.inMillis(0))).isSameAs(opened.get(1).failure);

        assertThat(life.state()).isEqualTo(State.STOPPED);
        assertThat(opened).hasSize(2).allMatch(pipeline -> pipeline.closes == 1);
    }

    @Property(seed = "1", tries = 2000)
    void whateverHappensAPipelineIsOpenExactlyWhileTheConsumerIsNotStopped(@ForAll List<Event> events)
            throws IOException {
        opened.clear();
        Lifecycle fresh = new Lifecycle(state -> {
            opened.add(new Recorded(state));
            return opened.get(opened.size() - 1);
        });
        for (Event event : events) {
            switch (event) {
                case START -> fresh.start();
                case CLOSE -> fresh.stop(Deadline.inMillis(0));
                default -> fresh.on(event);
            }

            assertThat(opened.stream().filter(pipeline -> pipeline.closes == 0))
                    .hasSize(fresh.state().isStopped() ? 0 : 1);
            assertThat(opened)
                    .allMatch(
                            pipeline -> pipeline.closes == (pipeline.state.get().isStopped() ? 1 : 0));
        }
    }
}
