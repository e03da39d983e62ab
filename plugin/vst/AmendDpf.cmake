# Copies DPF's three format wrappers into the build folder, and mends what in version 1.6 would
# break Kalm's promises. Sets dpf_misfits to the passages that another version lacks.
set(amended_dpf "${CMAKE_CURRENT_BINARY_DIR}/dpf")
set(dpf_misfits "")

function(amend format old new)
  string(FIND "${text_${format}}" "${old}" position)
  if(position EQUAL -1)
    set(dpf_misfits "${dpf_misfits}\n  ${format}: ${old}" PARENT_SCOPE)
  endif()
  string(REPLACE "${old}" "${new}" text "${text_${format}}")
  set(text_${format} "${text}" PARENT_SCOPE)
endfunction()

foreach(format VST3 CLAP VST2)
  file(READ "${KALM_DPF_DIR}/distrho/src/DistrhoPlugin${format}.cpp" text_${format})
endforeach()

# A new latency was announced with the old value, which a host takes for no change.
amend(VST3 "fLastKnownLatency = latency;"
      "fCachedParameterValues[kVst3InternalParameterLatency] = fLastKnownLatency = latency;")
# Changes that came without audio, as from a stopped host, were dropped.
amend(VST3 "updateParametersFromProcessing(data->output_params, 0);" [[
  v3_param_changes** const changes = data->input_params;
  for (int32_t i = 0; changes && i < v3_cpp_obj(changes)->get_param_count(changes); ++i) {
    v3_param_value_queue** const queue = v3_cpp_obj(changes)->get_param_data(changes, i);
    if (!queue) continue;
    const uint32_t index = v3_cpp_obj(queue)->get_param_id(queue) - kVst3InternalParameterCount;
    const int32_t last = v3_cpp_obj(queue)->get_point_count(queue) - 1;
    int32_t offset;
    double value;
    if (index < fParameterCount && last >= 0 &&
        v3_cpp_obj(queue)->get_point(queue, last, &offset, &value) == V3_OK)
      _setNormalizedPluginParameterValue(index, value);
  }
  fPlugin.run(nullptr, nullptr, 0);
  updateParametersFromProcessing(data->output_params, 0);]])
# A host need not listen to meters, and that is no reason to print on the audio thread.
amend(VST3 "DISTRHO_SAFE_ASSERT_RETURN(outparamsptr != nullptr,);" "if (!outparamsptr) return;")
# Ardour 7.3 deadlocks if it is told of new values while it chooses a program, so they go out with
# the next block.
amend(VST3 "flags = V3_RESTART_PARAM_VALUES_CHANGED;" "")
amend(VST3 "fCachedParameterValues[kVst3InternalParameterBaseCount + i] = fPlugin.getParameterValue(i);" [[
  const uint32_t id = kVst3InternalParameterBaseCount + i;
  if (fCachedParameterValues[id] != fPlugin.getParameterValue(i)) {
    fCachedParameterValues[id] = fPlugin.getParameterValue(i);
    fParameterValuesChangedDuringProcessing[id] = true;
  }]])
# A restored program was not shown to the host.
amend(VST3 "fCurrentProgram = static_cast<uint32_t>(program);"
      "fCachedParameterValues[kVst3InternalParameterProgram] = fCurrentProgram = program;")

foreach(format VST3 CLAP)
  # After a short read of the state, a stale byte could end a field.
  amend(${format} [[if (buffer[i] == '\0')]] [[if (i < read && buffer[i] == '\0')]])
  # Numbers were saved with a point, and read with the locale's decimal sign.
  amend(${format} "fvalue = std::atof(value.buffer());"
        "{ const ScopedSafeLocale locale; fvalue = std::atof(value.buffer()); }")
endforeach()

# The first block always asked for a restart, and a host without the extension crashed.
amend(CLAP "fPlugin.activate();" [[
  fPlugin.activate();
  checkForLatencyChanges(false, true);]])
amend(CLAP "fHostExtensions.latency->changed(fHost);"
      "if (fHostExtensions.latency) fHostExtensions.latency->changed(fHost);")
# A reset left the old audio in the plugin.
amend(CLAP "void onMainThread()" [[
  void reset() { fPlugin.deactivateIfNeeded(); fPlugin.activate(); }
  void onMainThread()]])
amend(CLAP "void clap_plugin_reset(const clap_plugin_t*)\n{" [[
  void clap_plugin_reset(const clap_plugin_t* const plugin) {
    static_cast<PluginCLAP*>(plugin->plugin_data)->reset();]])
# A stream that took the state in pieces got its start again and again.
amend(CLAP "stream->write(stream, buffer, size" "stream->write(stream, buffer + wrtntotal, size")
# Events of the transport were taken for broken MIDI, and printed on the audio thread.
amend(CLAP "case CLAP_EVENT_TRANSPORT:" "case CLAP_EVENT_TRANSPORT: break;")
# The editor's queue is tried only when it holds something, and freed as it was allocated.
amend(CLAP "const outputEvents = process->out_events)"
      "const outputEvents = fEventQueue.used ? process->out_events : nullptr)")
amend(CLAP "delete[] events;" "std::free(events);")

# The latency was unknown until the first block, and a change was never announced.
amend(VST2 "fEffect->delay = fPlugin.getLatency();" "reportLatency();")
amend(VST2 "fPlugin.activate();" "fPlugin.activate(); reportLatency();")
amend(VST2 "void updateParameterOutputsAndTriggers()" [[
  void reportLatency() {
    if (fEffect->delay == static_cast<int32_t>(fPlugin.getLatency())) return;
    fEffect->delay = fPlugin.getLatency();
    hostCallback(VST_HOST_OPCODE_0D);
  }
  void updateParameterOutputsAndTriggers()]])
amend(VST2 "effect->num_params   = numParams;"
      "effect->num_params = numParams; effect->delay = sPlugin->getLatency();")
# Programs were not offered.
amend(VST2 "effect->num_programs = 1;" "effect->num_programs = sPlugin->getProgramCount();")
amend(VST2 "case VST_EFFECT_OPCODE_03: // get program" [[
  case VST_EFFECT_OPCODE_02: fPlugin.loadProgram(value); return 0;
  case VST_EFFECT_OPCODE_03: return std::atoi(fPlugin.getStateValue("program"));]])
amend(VST2 "strncpy(programName, fProgramName, 24);" [[
  strncpy(programName, fPlugin.getProgramName(opcode == VST_EFFECT_OPCODE_1D ? index :
          std::atoi(fPlugin.getStateValue("program"))), 24);]])
# Linux got only the old name of the entry point.
amend(VST2 [[ asm ("main");]] ";")

# Through a draft, so that an unchanged file is not compiled again.
foreach(format VST3 CLAP VST2)
  set(copy "${amended_dpf}/src/DistrhoPlugin${format}.cpp")
  file(WRITE "${copy}.draft" "${text_${format}}")
  configure_file("${copy}.draft" "${copy}" COPYONLY)
endforeach()
configure_file("${KALM_DPF_DIR}/distrho/DistrhoPluginMain.cpp" "${amended_dpf}" COPYONLY)
