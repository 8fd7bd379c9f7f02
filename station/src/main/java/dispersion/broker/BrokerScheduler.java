package dispersion.broker;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The threads on which the broker's periodic tasks run, and its notices are handed over. */
final class BrokerScheduler implements AutoCloseable {
  private static final int PERIOD_MILLIS = 250;
  private static final int MOST_WAITING_NOTICES = 100;

  /** One for each task, so that a slow disk holds up only the task that reads from it. */
  private static final int TASK_THREADS = 2;

  private final ScheduledExecutorService tasks =
      new ScheduledThreadPoolExecutor(TASK_THREADS, daemons("broker-housekeeping"));
  private final ExecutorService noticeThread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING_NOTICES),
          daemons("broker-notices"),
          new ThreadPoolExecutor.DiscardOldestPolicy());
  private final Consumer<String> notices;

  /** No thread starts until there is work for it. */
  BrokerScheduler(Consumer<String> notices) {
    this.notices = notices;
  }

  /** Never waits. */
  void notice(String text) {
    noticeThread.execute(() -> notices.accept(text));
  }

  /** Runs a task now and until the end. A failure is reported, and does not end the repetition. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task's exceptions are caught.
  void repeat(Runnable task) {
    Runnable guarded =
        new Runnable() {
          private boolean failing;

          @Override
          public void run() {
            try {
              task.run();
              failing = false;
            } catch (RuntimeException e) {
              if (!failing) {
                notice("A periodic task of the broker failed, and will be tried again: " + e);
              }
              failing = true;
            }
          }
        };
    tasks.scheduleWithFixedDelay(guarded, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    tasks.shutdown();
    noticeThread.shutdown();
  }

  private static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
