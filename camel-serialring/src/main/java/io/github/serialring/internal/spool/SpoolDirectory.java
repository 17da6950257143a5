package io.github.serialring.internal.spool;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A spool's folder: its format, its lock and the names of its files. A folder that is refused is left untouched. */
final class SpoolDirectory implements Closeable {
    private static final int FORMAT = 1;
    private static final String FORMAT_LINE = "serialring-spool " + FORMAT;
    private static final Pattern ANY_FORMAT_LINE = Pattern.compile("serialring-spool (\\d{1,9})\\b");
    private static final Pattern SEGMENT_NAME = Pattern.compile("0\\d{18}\\.seg");
    /** On POSIX, closing any handle of a file drops the process's lock on it, so a second one is never opened. */
    private static final Set<Path> IN_USE = ConcurrentHashMap.newKeySet();

    private final Path path;
    private final RandomAccessFile lock;

    private SpoolDirectory(Path path, RandomAccessFile lock) {
        this.path = path;
        this.lock = lock;
    }

    static SpoolDirectory claim(Path named) throws IOException {
        Path path = Files.createDirectories(Files.isDirectory(named) ? named.toRealPath() : named)
                .toRealPath();
        checkFormat(path);
        if (!Files.isWritable(path)) {
            throw new Refusal("it is not writable. Give user '" + System.getProperty("user.name") + "' write access");
        }
        if (!IN_USE.add(path)) {
            throw inUse();
        }
        RandomAccessFile lock = null;
        try {
            lock = new RandomAccessFile(path.resolve("lock").toFile(), "rw");
            if (lock.getChannel().tryLock() == null) {
                throw inUse();
            }
            SpoolDirectory directory = new SpoolDirectory(path, lock);
            directory.writeFormatIfNew();
            return directory;
        } catch (IOException | OverlappingFileLockException e) {
            IN_USE.remove(path);
            if (lock != null) {
                lock.close();
            }
            throw e instanceof IOException failure ? failure : inUse();
        }
    }

    Path checkpointFile() {
        return path.resolve("checkpoint");
    }

    /** Oldest first. */
    List<Segment> segments() throws IOException {
        List<Segment> segments = new ArrayList<>();
        for (Path file : segmentFiles(path)) {
            long id = Long.parseLong(file.getFileName().toString().replace(".seg", ""));
            segments.add(new Segment(id, file, Files.size(file)));
        }
        return segments;
    }

    Segment createSegment(long id) throws IOException {
        Path file = path.resolve(String.format(Locale.ROOT, "%019d.seg", id));
        Files.write(file, new byte[0]);
        sync();
        return new Segment(id, file, 0);
    }

    @Override
    public void close() throws IOException {
        try {
            lock.close();
        } finally {
            IN_USE.remove(path);
        }
    }

    private void writeFormatIfNew() throws IOException {
        if (Files.notExists(path.resolve("format"))) {
            Path draft = path.resolve("format.new");
            try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                out.write((FORMAT_LINE + "\n").getBytes(US_ASCII));
                out.getFD().sync();
            }
            Files.move(draft, path.resolve("format"), StandardCopyOption.ATOMIC_MOVE);
            sync();
        }
    }

    private void sync() throws IOException {
        // Windows cannot open a folder, and does not need to.
        if (path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel folder = FileChannel.open(path)) {
                folder.force(true);
            }
        }
    }

    private static void checkFormat(Path path) throws IOException {
        Path file = path.resolve("format");
        if (Files.notExists(file) && segmentFiles(path).isEmpty()) {
            return;
        }
        Matcher line;
        try (InputStream in = Files.exists(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
            line = ANY_FORMAT_LINE.matcher(new String(in.readNBytes(64), US_ASCII));
        }
        if (!line.find()) {
            throw new Refusal(
                    "its file 'format' is missing or unreadable. If this release wrote the spool, put the line '"
                            + FORMAT_LINE + "' in that file");
        }
        if (Integer.parseInt(line.group(1)) != FORMAT) {
            throw new Refusal("it has format " + line.group(1) + " and this release reads format " + FORMAT
                    + ". Use the newer release that wrote it, or another directory");
        }
    }

    private static List<Path> segmentFiles(Path path) throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file ->
                            SEGMENT_NAME.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        }
    }

    private static Refusal inUse() {
        return new Refusal("it is in use by another consumer. Give each consumer a directory of its own");
    }

    /** A failure whose message is already in the user's terms. */
    static final class Refusal extends IOException {
        private static final long serialVersionUID = 1L;

        Refusal(String message) {
            super(message);
        }
    }
}
