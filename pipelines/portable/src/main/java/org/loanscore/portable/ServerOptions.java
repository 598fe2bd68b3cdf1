package org.loanscore.portable;

import java.util.List;
import org.apache.beam.runners.spark.SparkPipelineOptions;
import org.apache.beam.sdk.io.azure.blobstore.DefaultBlobstoreClientBuilderFactory;
import org.apache.beam.sdk.io.azure.options.BlobstoreOptions;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.sdk.util.construction.Environments;
import org.apache.beam.sdk.util.construction.PipelineOptionsTranslation;
import org.loanscore.azure.NoBeamClient;

/** The options that a job server gets. A copy, as a command may run more pipelines on its own. */
final class ServerOptions {
  /** The environments that start with nothing, and fetch their jars from the server. */
  private static final List<String> FETCHING_JARS =
      List.of(Environments.ENVIRONMENT_DOCKER, Environments.ENVIRONMENT_PROCESS);

  private ServerOptions() {}

  static PortablePipelineOptions from(PipelineOptions ours) {
    PortablePipelineOptions sent =
        PipelineOptionsTranslation.fromProto(PipelineOptionsTranslation.toProto(ours))
            .as(PortablePipelineOptions.class);
    if (sent.getDefaultEnvironmentType() == null) {
      sent.setDefaultEnvironmentType(Environments.ENVIRONMENT_LOOPBACK);
    }
    // Left unset, Beam copies the whole class path to the server, where it stays.
    if (sent.getFilesToStage() == null
        && !FETCHING_JARS.contains(sent.getDefaultEnvironmentType())) {
      sent.setFilesToStage(List.of());
    }
    dropLocalDefaults(sent);
    return sent;
  }

  /** The command line sets two options for a local run that would mislead a server. */
  private static void dropLocalDefaults(PipelineOptions sent) {
    // Spark's job server uses its own master only if this one is Beam's default.
    SparkPipelineOptions spark = sent.as(SparkPipelineOptions.class);
    if (spark.getSparkMaster().equals("local[*]")) {
      spark.setSparkMaster(SparkPipelineOptions.DEFAULT_MASTER_URL);
    }
    // A server that has Beam's Azure module would try to load our class.
    BlobstoreOptions azure = sent.as(BlobstoreOptions.class);
    if (azure.getBlobstoreClientFactoryClass().equals(NoBeamClient.class)) {
      azure.setBlobstoreClientFactoryClass(DefaultBlobstoreClientBuilderFactory.class);
    }
  }
}
