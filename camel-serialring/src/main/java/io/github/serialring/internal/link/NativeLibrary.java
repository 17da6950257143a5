package io.github.serialring.internal.link;

import com.fazecast.jSerialComm.SerialPort;
import io.github.serialring.internal.link.OpenFailure.Reason;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads jSerialComm's native code from a place that no other user can write. Left alone, jSerialComm unpacks it
 * world-writable under the temporary folder and loads whatever it finds there.
 */
final class NativeLibrary {
    private static final String PATH_PROPERTY = "jSerialComm.library.path";
    private static final String APP_ID_PROPERTY = "fazecast.jSerialComm.appid";
    private static final String REMEDY = ". Point -Djava.io.tmpdir at a private folder that allows execution, or unpack"
            + " the jSerialComm jar into one and name it with -D" + PATH_PROPERTY;
    private static final Map<String, String> FOLDERS =
            Map.of("windows", "Windows", "mac", "OSX", "sunos", "Solaris", "freebsd", "FreeBSD", "openbsd", "OpenBSD");
    private static final List<String> ARCHITECTURES = List.of(
            "x86_64 x86 amd64 aarch64 arm64 armv5 armv6hf armv7 armv7hf armv8_32 armv8_64 ppc64le sparcv9_64 sparcv8plus_32"
                    .split(" "));

    private static boolean loaded;
    /** A class whose initializer failed stays broken, and later attempts would no longer say why. */
    private static @Nullable String fatalError;

    private NativeLibrary() {}

    static synchronized void load() throws OpenFailure {
        if (loaded) {
            return;
        }
        if (fatalError != null) {
            throw failure(fatalError);
        }
        String chosenByUser = System.getProperty(PATH_PROPERTY, "");
        if (chosenByUser.isEmpty()) {
            Path unpacked = unpack();
            try {
                initialize(unpacked);
            } finally {
                delete(unpacked);
            }
        } else {
            initialize(verified(Path.of(chosenByUser)));
        }
        loaded = true;
        SerialPort.addShutdownHook(ExitGuard.hook());
    }

    private static void initialize(Path folder) throws OpenFailure {
        String path = System.setProperty(PATH_PROPERTY, folder.toString());
        // jSerialComm cleans out and searches a folder with this name, so nobody must be able to plant one.
        String appId = System.setProperty(APP_ID_PROPERTY, UUID.randomUUID().toString());
        try {
            Class.forName(SerialPort.class.getName(), true, SerialPort.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            fatalError = e.toString().strip().replace('\n', ' ');
            throw failure(fatalError);
        } finally {
            restore(PATH_PROPERTY, path);
            restore(APP_ID_PROPERTY, appId);
        }
    }

    private static Path verified(Path folder) throws OpenFailure {
        try {
            Path real = folder.toRealPath();
            PrivatePlace.check(real);
            List<Path> present = Stream.concat(Stream.of(fileName()), bundled().stream())
                    .map(real::resolve)
                    .filter(Files::exists)
                    .toList();
            if (present.isEmpty()) {
                throw new IOException("it holds no " + fileName());
            }
            for (Path library : present) {
                PrivatePlace.check(library);
            }
            return real;
        } catch (IOException e) {
            throw failure(PATH_PROPERTY + "=" + folder + " is refused: " + describe(e));
        }
    }

    private static Path unpack() throws OpenFailure {
        List<String> refusals = new ArrayList<>();
        for (String property : List.of("java.io.tmpdir", "user.home")) {
            Path folder = null;
            try {
                folder = Files.createTempDirectory(Path.of(System.getProperty(property, "")), "serialring-native")
                        .toRealPath();
                PrivatePlace.check(folder);
                copyBundled(folder);
                return folder;
            } catch (IOException e) {
                refusals.add(property + ": " + describe(e));
                delete(folder);
            }
        }
        throw failure(String.join("; ", refusals));
    }

    private static void copyBundled(Path folder) throws IOException {
        boolean found = false;
        for (String resource : bundled()) {
            try (InputStream library = SerialPort.class.getResourceAsStream("/" + resource)) {
                if (library != null) {
                    Path copy = folder.resolve(resource);
                    Files.createDirectories(copy.getParent());
                    Files.copy(library, copy);
                    // On a noexec mount even a file with the execute bit is not executable.
                    if (!copy.toFile().setExecutable(true) || !Files.isExecutable(copy)) {
                        throw new IOException(folder.getParent() + " is mounted noexec");
                    }
                    found = true;
                }
            }
        }
        if (!found) {
            throw new IOException("the class path has no " + fileName() + " for " + Platform.NAME);
        }
    }

    /** Every build for this system: jSerialComm tries them in turn, since the JVM cannot tell ARM variants apart. */
    private static List<String> bundled() {
        String system = FOLDERS.entrySet().stream()
                .filter(folder -> Platform.NAME.startsWith(folder.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("Linux");
        return ARCHITECTURES.stream()
                .map(architecture -> system + "/" + architecture + "/" + fileName())
                .toList();
    }

    private static String fileName() {
        return System.mapLibraryName("jSerialComm").replace(".dylib", ".jnilib");
    }

    /** POSIX lets a loaded library be deleted; Windows keeps that one file. */
    private static void delete(@Nullable Path path) {
        if (path != null) {
            File[] children = path.toFile().listFiles();
            Stream.of(children == null ? new File[0] : children).forEach(child -> delete(child.toPath()));
            path.toFile().delete();
        }
    }

    private static void restore(String property, @Nullable String value) {
        if (value == null) {
            System.clearProperty(property);
        } else {
            System.setProperty(property, value);
        }
    }

    private static String describe(IOException e) {
        return e.getClass() == IOException.class ? String.valueOf(e.getMessage()) : e.toString();
    }

    private static OpenFailure failure(String why) {
        return new OpenFailure(
                Reason.NATIVE_LIBRARY, "jSerialComm's native library cannot be loaded (" + why + ")" + REMEDY);
    }
}
