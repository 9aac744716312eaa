# moved
from dsap_rs.cli.terminal import ExitCode as ExitCode
