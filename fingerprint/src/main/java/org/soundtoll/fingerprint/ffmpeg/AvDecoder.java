package org.soundtoll.fingerprint.ffmpeg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;
import org.soundtoll.fingerprint.block.Codec;

/** One libavcodec decoder. Only a decoder process ever loads this class. */
final class AvDecoder {
  private static final AVPacket PACKET = avcodec.av_packet_alloc();
  private static final AVFrame FRAME = avutil.av_frame_alloc();

  private final AVCodecContext context;

  private AvDecoder(AVCodecContext context) {
    this.context = context;
  }

  static void silenceLog() {
    avutil.av_log_set_level(avutil.AV_LOG_QUIET);
  }

  /** Null when FFmpeg refuses the setup. */
  static @Nullable AvDecoder open(NativeCodec.Kind kind, byte[] setup) {
    AVCodec codec;
    try (BytePointer name = new BytePointer(kind.decoderName)) {
      codec = avcodec.avcodec_find_decoder_by_name(name);
    }
    AVCodecContext context = avcodec.avcodec_alloc_context3(codec);
    if (setup.length > 0) {
      BytePointer extra =
          new BytePointer(
              avutil.av_mallocz((long) setup.length + avcodec.AV_INPUT_BUFFER_PADDING_SIZE));
      context.extradata(extra.put(setup)).extradata_size(setup.length);
    }
    context.thread_count(1).request_sample_fmt(avutil.AV_SAMPLE_FMT_FLT);
    // The encoder's delay stays in: every block must give its full length.
    context.flags2(avcodec.AV_CODEC_FLAG2_SKIP_MANUAL);
    AvDecoder decoder = new AvDecoder(context);
    if (avcodec.avcodec_open2(context, codec, (AVDictionary) null) < 0) {
      decoder.close();
      return null;
    }
    return decoder;
  }

  float[] decode(byte[] block) {
    if (block.length == 0 || avcodec.av_new_packet(PACKET, block.length) < 0) {
      return Codec.DAMAGED;
    }
    PACKET.data().put(block);
    avcodec.avcodec_send_packet(context, PACKET);
    avcodec.av_packet_unref(PACKET);
    float[] mono = Codec.DAMAGED;
    while (avcodec.avcodec_receive_frame(context, FRAME) >= 0) {
      int count = FRAME.nb_samples();
      if (mono.length + count <= DecodeRequest.MAX_BLOCK_SAMPLES) {
        mono = Arrays.copyOf(mono, mono.length + count);
        mixDown(mono, mono.length - count, count);
      }
    }
    return mono;
  }

  private static void mixDown(float[] mono, int at, int count) {
    int channels = FRAME.ch_layout().nb_channels();
    boolean planar = avutil.av_sample_fmt_is_planar(FRAME.format()) != 0;
    int format = avutil.av_get_packed_sample_fmt(FRAME.format());
    int stride = planar ? 1 : channels;
    float[] plane = new float[count * stride];
    for (int channel = 0; channel < channels; channel++) {
      if (planar || channel == 0) {
        long size = (long) plane.length * avutil.av_get_bytes_per_sample(format);
        read(FRAME.extended_data(channel).capacity(size).asByteBuffer(), format, plane);
      }
      float gain = 32_768f / channels;
      for (int i = 0, from = planar ? 0 : channel; i < count; i++, from += stride) {
        mono[at + i] += gain * plane[from];
      }
    }
  }

  /** On a scale of 1. */
  private static void read(ByteBuffer samples, int format, float[] into) {
    samples.order(ByteOrder.nativeOrder());
    if (format == avutil.AV_SAMPLE_FMT_FLT) {
      samples.asFloatBuffer().get(into);
    } else if (format == avutil.AV_SAMPLE_FMT_S16) {
      short[] values = new short[into.length];
      samples.asShortBuffer().get(values);
      for (int i = 0; i < into.length; i++) {
        into[i] = values[i] * 0x1p-15f;
      }
    } else if (format == avutil.AV_SAMPLE_FMT_S32) {
      int[] values = new int[into.length];
      samples.asIntBuffer().get(values);
      for (int i = 0; i < into.length; i++) {
        into[i] = values[i] * 0x1p-31f;
      }
    }
  }

  void flush() {
    avcodec.avcodec_flush_buffers(context);
  }

  void close() {
    avcodec.avcodec_free_context(context);
  }
}
