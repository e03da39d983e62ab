-- Usage: ardour7-lua ardour.lua STEP FOLDER FRAME_COUNT FORMAT
-- STEP is one of the functions in `steps`, and FORMAT is LV2, VST3 or LXVST.
local step, folder, format = arg[1], arg[2], arg[4]
local session_folder, rate_hz = folder .. "/session", 48000
local float_wav_preset = "6b616c6d-0000-4000-8000-000000000001"

local function save()
  assert(Session:save_state("", false, false, false, false, false) == 0, "not saved")
end

-- Loading, connecting and changing latency finish in later cycles.
local function settle()
  assert(ARDOUR.LuaAPI.wait_for_process_callback(10, 60000), "the engine does not run")
end

local function export(name, frame_count)
  settle()
  local job = Session:simple_export()
  job:set_name(name)
  job:set_folder(folder)
  job:set_range(0, frame_count or tonumber(arg[3]))
  assert(job:set_preset(float_wav_preset), "no export preset")
  assert(job:check_outputs() and job:run_export(), "export failed")
end

local function open_track()
  assert(load_session(session_folder, "session"), "session did not open")
  settle()
  return Session:route_by_name("voice")
end

-- The index of each control and meter, by its label.
local function controls(insert)
  local plugin, indices = insert:to_insert():plugin(0), {}
  for index = 0, plugin:parameter_count() - 1 do
    local _, arguments = plugin:nth_parameter(index, false)
    if arguments[2] then
      indices[plugin:parameter_label((plugin:nth_parameter(index, false)))] = index
    end
  end
  return indices
end

local function set_control(insert, label, value)
  local index = assert(controls(insert)[label], "no control is called " .. label)
  assert(ARDOUR.LuaAPI.set_processor_param(insert, index, value), "not set: " .. label)
end

local function print_controls(insert)
  for label, index in pairs(controls(insert)) do
    print("control " .. label .. "=" .. ARDOUR.LuaAPI.get_processor_param(insert, index, false))
  end
end

local steps = {}

function steps.create()
  assert(create_session(session_folder, "session", rate_hz), "no session")
  local track = Session:new_audio_track(1, 1, nil, 1, "voice", ARDOUR.PresentationInfo.max_order,
                                        ARDOUR.TrackMode.Normal, true):front()
  -- Ardour connects a new track in another thread, which may not get to it before the save.
  local output = track:output():audio(0)
  repeat
    settle()
    output:connect(Session:master_out():input():audio(0):name())
  until output:connected()
  for info in ARDOUR.LuaAPI.list_plugins():iter() do
    print("found " .. info.unique_id .. " " .. info.name)
  end
  save()
end

function steps.work()
  local track = open_track()
  local insert = ARDOUR.LuaAPI.new_plugin(Session, "Kalm Denoiser Mono", ARDOUR.PluginType[format], "")
  assert(not insert:isnil(), "Kalm did not load")
  assert(track:add_processor_by_index(insert, 0, nil, true) == 0, "Kalm was not inserted")
  export("default")

  insert:to_insert():enable(false)
  export("bypassed")
  insert:to_insert():enable(true)

  local plugin = insert:to_insert():plugin(0)
  assert(plugin:load_preset(plugin:preset_by_label("Hiss")), "preset did not load")
  export("preset")

  -- VST2 values run from 0 to 1. A VST3 hears of its own latency when the GUI reads its controls.
  set_control(insert, "Estimator", format == "LXVST" and 1 or 2)
  settle()
  for index = 0, plugin:parameter_count() - 1 do
    ARDOUR.LuaAPI.get_processor_param(insert, index, false)
  end
  export("look_ahead")

  set_control(insert, "Estimator", 0)
  set_control(insert, "Learn noise", 1)
  export("learning", rate_hz)
  set_control(insert, "Learn noise", 0)
  set_control(insert, "Hold profile", 1)
  export("profile")
  print_controls(insert)
  save()
end

function steps.reopen()
  local insert = open_track():nth_plugin(0)
  export("reopened")
  print_controls(insert)
end

steps[step]()
close_session()
print("finished " .. step)
