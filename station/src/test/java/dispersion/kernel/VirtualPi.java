package dispersion.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dispersion.bench.WiredRobot;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An arm64 machine under QEMU, from the files that {@code deploy/kernel-test} has built. */
final class VirtualPi implements AutoCloseable {
  /** What the guest's clock goes by. */
  enum Clock {
    /** The host's. That is quicker, but the guest is then far too slow to drive. */
    HOST("-accel tcg"),
    /** A nanosecond for each instruction of its one core, and the host's while it is idle. */
    INSTRUCTIONS("-accel tcg -icount shift=0,sleep=on");

    private final String options;

    Clock(String options) {
      this.options = options;
    }
  }

  private static final Path BUILT = Path.of("../deploy/target/kernel").toAbsolutePath();
  private static final Duration GLANCE = Duration.ofMillis(60);
  private static final Pattern PROMPT = Pattern.compile("<<status (\\d+)>>$");

  private static final String QEMU =
      """
      qemu-system-aarch64 -machine virt -cpu cortex-a53 -m 512 -nodefaults -display none -no-reboot
      -kernel vmlinuz -initrd initrd -dtb board.dtb -drive file=root.img,format=raw,if=virtio
      -virtfs local,path=share,mount_tag=share,security_model=none,readonly=on
      -netdev user,id=lan,ipv6=off -device virtio-net-pci,netdev=lan,romfile=
      -device virtio-serial-pci -chardev file,id=log,path=console.log,append=on
      -device virtconsole,chardev=log -serial stdio -semihosting-config enable=on,target=native
      """;

  private static final String KERNEL_OPTIONS =
      "console=hvc0 quiet panic=-1 net.ifnames=0 mitigations=off"
          + " systemd.journald.forward_to_console=1";

  private final Path folder;
  private final WiredRobot robot;
  private Process qemu;
  private CompletableFuture<Void> wires;

  /** The folder gets the machine's disk, and its console with the journal. */
  VirtualPi(Path folder, String board, WiredRobot robot) throws Exception {
    assertThat(NetworkInterface.networkInterfaces().map(NetworkInterface::getName))
        .as("the networks of this test, which deploy/kernel-test must start")
        .containsExactly("lo");
    this.folder = folder;
    this.robot = robot;
    Files.createDirectories(share());
    for (String file : List.of("robot.deb", "released.deb")) {
      Files.copy(BUILT.resolve(file), share().resolve(file));
    }
    for (String file : List.of("vmlinuz", "initrd")) {
      Files.createSymbolicLink(folder.resolve(file), BUILT.resolve(file));
    }
    Files.copy(BUILT.resolve(board + ".dtb"), folder.resolve("board.dtb"));
    onHost("cp", "--sparse=always", BUILT.resolve("root.img").toString(), ".");
    onHost("mkfifo", "requests", "replies");
  }

  /** The guest's /mnt. */
  Path share() {
    return folder.resolve("share");
  }

  private void onHost(String... command) throws Exception {
    assertThat(new ProcessBuilder(command).directory(folder.toFile()).start().waitFor()).isZero();
  }

  /** Returns once its shell is ready. */
  void boot(Clock clock) throws Exception {
    List<String> command = new ArrayList<>(List.of((QEMU + clock.options).split("\\s+", -1)));
    command.addAll(List.of("-append", KERNEL_OPTIONS));
    qemu =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(folder.resolve("qemu.log").toFile())
            .start();
    wires = CompletableFuture.runAsync(this::serveAccesses, VirtualPi::inBackground);
    readOutput(null);
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "wires");
    thread.setDaemon(true);
    thread.start();
  }

  private void serveAccesses() {
    // Opening a pipe waits for its other end, so this is the order of the guest's module.
    try (InputStream requests = new FileInputStream(folder.resolve("requests").toFile());
        OutputStream replies = new FileOutputStream(folder.resolve("replies").toFile())) {
      byte[] access = new byte[WiredRobot.ACCESS_BYTES];
      while (requests.readNBytes(access, 0, access.length) == access.length) {
        robot.serve(access);
        replies.write(access);
      }
    } catch (IOException machineIsGone) {
      // Whoever waits for it is told so.
    }
  }

  /** Waits until the condition holds for the robot. */
  void await(BooleanSupplier condition) throws Exception {
    CompletableFuture<Void> met = robot.when(condition);
    CompletableFuture.anyOf(met, wires, qemu.onExit()).get();
    assertThat(met).as("The machine has ended. See the logs in %s", folder).isDone();
  }

  /** Waits for so much of the guest's time. */
  void letPass(Duration time) throws Exception {
    Duration end = robot.now().plus(time);
    await(() -> robot.now().compareTo(end) >= 0);
  }

  /** Runs a command as root, which must succeed, and returns what it has printed. */
  String run(String command) throws Exception {
    return run(command, null);
  }

  /** The same, with a person who answers each of its questions. */
  String run(String command, UnaryOperator<String> person) throws Exception {
    type(command.replace('\n', ' '));
    return readOutput(person);
  }

  /** Runs a command, and returns the guest's time just before it. */
  Duration timeOf(String command) throws Exception {
    String note = "read -r began < /sys/module/bench_pi/parameters/nanos";
    return Duration.ofNanos(Long.parseLong(run(note + "; " + command + " && echo $began")));
  }

  private void type(String line) throws IOException {
    qemu.getOutputStream().write((line + "\n").getBytes(UTF_8));
    qemu.getOutputStream().flush();
  }

  private String readOutput(UnaryOperator<String> person) throws Exception {
    InputStream terminal = qemu.getInputStream();
    StringBuilder output = new StringBuilder();
    Matcher prompt = PROMPT.matcher(output);
    while (!prompt.reset().find()) {
      letPass(GLANCE);
      byte[] more = terminal.readNBytes(terminal.available());
      output.append(new String(more, UTF_8));
      // A question is a line that stays unfinished.
      String line = output.substring(output.lastIndexOf("\n") + 1);
      if (person != null && more.length == 0 && !line.isEmpty()) {
        String answer = person.apply(line);
        output.append(answer).append('\n');
        type(answer);
      }
    }
    String printed = output.substring(0, prompt.start()).strip();
    assertThat(prompt.group(1)).as("the status after:%n%s", printed).isEqualTo("0");
    return printed;
  }

  /** What the journal gets from now on. */
  Journal journal() throws IOException {
    return new Journal(this, folder.resolve("console.log"));
  }

  /** What the guest has not yet written to its disk is lost. */
  void cutPower() {
    close();
    wires.join();
    robot.cutPower();
  }

  @Override
  public void close() {
    if (qemu != null) {
      qemu.destroyForcibly().onExit().join();
    }
  }
}
