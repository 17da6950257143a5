package io.github.serialring.internal.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A value of the {@code device} option: one row of devices.tsv.
 *
 * @param options as in a URI
 */
public record Device(String name, String description, String options) {
    private static final String FILE = "devices.tsv";
    private static final Set<String> LINE = Set.of("baudRate", "dataBits", "parity", "stopBits");
    /** What says how messages look. A default that was meant for other devices must not be mixed into it. */
    private static final Set<String> FRAMING = Set.of(
            ("framing framer strip markers endAtNewline delimiter trailerLength start length lengthOffset lengthSize"
                            + " lengthAdjust byteOrder checksum checksumFrom checksumTail checksumHex")
                    .split(" "));

    private static final class Loaded {
        static final List<Device> ALL = read();
    }

    public static List<Device> all() {
        return Loaded.ALL;
    }

    /** The values that the device of {@code user} puts in place of those that were not chosen beside it. */
    static Map<String, @Nullable Object> valuesFor(Options user) {
        Device device = OptionValues.choice("device", user.text("device"), all().toArray(Device[]::new), Device::name);
        Options own = user.builtIn().with(device.options());
        boolean reframed = (user.isSet("framer") && user.ranksWith("framer", "device"))
                || (user.ranksWith("framing", "device")
                        && !OptionValues.bare(user.text("framing")).equals(OptionValues.bare(own.text("framing"))));
        Map<String, @Nullable Object> values = new HashMap<>();
        own.shared().map(Option::name).forEach(name -> {
            boolean framing = FRAMING.contains(name) || (name.equals("maxMessageSize") && own.isGiven(name));
            boolean applies = framing ? !reframed : LINE.contains(name) || own.isGiven(name);
            if (applies && !user.ranksWith(name, "device")) {
                values.put(name, own.value(name));
            }
        });
        return values;
    }

    private static List<Device> read() {
        try (InputStream file = Objects.requireNonNull(Device.class.getResourceAsStream(FILE), FILE)) {
            return new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .skip(1)
                    .map(row -> row.split("\t", 3))
                    .map(cells -> new Device(cells[0], cells[1], cells[2]))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
