package dispersion.driver;

/** Starts threads that do not keep the program alive. */
public final class Daemons {
  /** Work that ends when its thread is interrupted. */
  public interface Task {
    void run() throws InterruptedException;
  }

  private Daemons() {}

  public static Thread start(String name, Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (InterruptedException ended) {
                Thread.currentThread().interrupt();
              }
            },
            name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
