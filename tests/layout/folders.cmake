# Which folder may include which, as docs/architecture.md lists them.
set(stages
  dsp/include dsp/base dsp/bank dsp/tones dsp/noise dsp/kalman dsp/predictor dsp/speech
  dsp/estimators/statistical dsp/estimators/learned dsp/suppressor dsp/stereo dsp/output
  dsp/stream dsp/display)
layer(${stages} dsp)
layer(dsp/classic OVER ${stages})
layer(dsp/offline OVER dsp/include)

layer(presets plugin plugin/graph plugin/lv2 plugin/ladspa plugin/editor plugin/processor
      plugin/vst plugin/clap ttl OVER dsp/include)

layer(test-host/core OVER dsp/include plugin/lv2)
layer(render/base render/ffmpeg render/audio render/level render/plot render/job render/report
      render/batch render/cli OVER dsp/include dsp/offline test-host/core)
layer(microphone OVER dsp/include plugin test-host/core)

layer(bindings OVER dsp/include dsp/offline presets plugin)
layer(bindings/python OVER dsp/include dsp/offline bindings)
layer(bindings/web OVER dsp/include dsp/offline bindings)
