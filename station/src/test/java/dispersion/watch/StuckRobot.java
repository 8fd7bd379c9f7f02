package dispersion.watch;

import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.spy;

import dispersion.fleet.RobotHost;
import dispersion.format.Tracks;
import dispersion.link.Body;
import dispersion.link.MoveException;
import dispersion.link.RobotLink;
import dispersion.link.Topics;
import dispersion.mqtt.Endpoint;
import dispersion.proto.Health;
import dispersion.proto.Hello;
import dispersion.proto.Move;
import dispersion.proto.Place;
import dispersion.sim.SimulatedBody;
import dispersion.track.Tokens;
import dispersion.track.Track;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;

/** A physical robot on {@code path:2} whose move lasts until the test ends it. */
final class StuckRobot implements AutoCloseable {
  final CountDownLatch driving = new CountDownLatch(1);
  final CountDownLatch wayIsClear = new CountDownLatch(1);

  /** Why its motors were cut, each time that that happened while it drove. */
  final BlockingQueue<String> holds = new LinkedBlockingQueue<>();

  /** Makes its next move fail. */
  volatile boolean losesTheLine;

  private final ExecutorService motion = Executors.newSingleThreadExecutor();
  private final RobotHost robotHost;
  private volatile Place parked;
  private volatile Place destination;

  StuckRobot(String name, int bay, int port) {
    Track track = Tracks.open("path:2");
    Tokens tokens = new Tokens(track);
    Body body = spy(new SimulatedBody(track, tokens, 0));
    parked = Place.newBuilder().setNode(tokens.of(0)).setBay(bay).build();
    doAnswer(call -> call.<Hello.Builder>getArgument(0).setPhysical(true).setPlace(parked))
        .when(body)
        .introduce(any());
    doAnswer(
            call ->
                Optional.of(
                    Health.newBuilder().setBatteryMillivolts(7_840).setWifiDbm(-52).build()))
        .when(body)
        .health();
    doAnswer(
            call ->
                destination =
                    call.<Move>getArgument(0).getTo().toBuilder().clearEntryPort().build())
        .when(body)
        .route(any());
    doAnswer(call -> driving.getCount() == 0 && holds.add(call.getArgument(0)))
        .when(body)
        .hold(any());
    doAnswer(
            call -> {
              driving.countDown();
              wayIsClear.await();
              if (losesTheLine) {
                losesTheLine = false;
                throw new MoveException("It lost the line.");
              }
              parked = destination;
              return call.callRealMethod();
            })
        .when(body)
        .move(anyInt());
    robotHost =
        new RobotHost(
            Endpoint.parse("127.0.0.1:" + port),
            List.of(new RobotHost.HostedRobot(name, body, motion, new RobotLink.Listener() {})),
            1,
            each -> new RobotLink.Identity(new Topics("default"), each));
  }

  @Override
  public void close() {
    robotHost.close();
    motion.shutdownNow();
  }
}
