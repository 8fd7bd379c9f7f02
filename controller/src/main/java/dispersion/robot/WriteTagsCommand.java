package dispersion.robot;

import dispersion.BadInputException;
import dispersion.command.Shell;
import dispersion.device.Board;
import dispersion.device.Devices;
import dispersion.device.Ntag213;
import dispersion.workshop.TagWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "write-tags",
    description = "Write and verify the tags of a build sheet, one by one.")
final class WriteTagsCommand implements Callable<Integer> {
  @Mixin RobotOptions robot;

  @Parameters(paramLabel = "SHEET", description = "The file from 'dispersion track TRACK --sheet'.")
  Path sheet;

  @Option(names = "--from", paramLabel = "N", description = "Start at the tag of that number.")
  int from = 1;

  @Override
  public Integer call() {
    List<TagWriter.Tag> tags = TagWriter.read(sheet);
    if (from < 1 || from > tags.size()) {
      throw new BadInputException(
          "--from takes 1 to %d, the number of tags on the sheet.".formatted(tags.size()));
    }
    try (Board board = robot.board()) {
      new TagWriter(new Ntag213(new Devices(board, robot.kit()).reader()), robot.person())
          .write(tags, from);
      return Shell.DONE;
    }
  }
}
