-- wrk's side of a Question: sends the keys that a file lists, and checks every answer.
local ffi = require("ffi")

ffi.cdef("void* malloc(size_t size);")
local threads = {}
local credentials, width = nil, 10
local message, digits, status, proof, per_owner, draws, count
local position, awaited = 0, {}
wrong, example = 0, ""

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  local file = assert(io.open(args[1], "rb"))
  local text = file:read("*a")
  file:close()
  -- Outside Lua's heap, so that it stays small and is collected often.
  draws, count = ffi.cast("int32_t*", ffi.C.malloc(#text)), #text / 4
  ffi.copy(draws, text, #text)
  -- Lines of one length, each of which is sent in place of its number.
  if args[7] ~= "" then
    file = assert(io.open(args[7], "rb"))
    text = file:read("*a")
    file:close()
    credentials, width = ffi.cast("char*", ffi.C.malloc(#text + 1)), text:find("\n") - 1
    ffi.copy(credentials, text)
  end
  -- One string is written over for each request. LuaJIT hashes only some bytes of a long string, picked anew in each
  -- run, and where it misses the key, new strings all share one chain and make wrk seven times slower.
  message = args[2] .. string.rep("#", width) .. args[3]
  digits = ffi.cast("char*", message) + #args[2]
  status, proof, per_owner = tonumber(args[4]), args[5], tonumber(args[6])
end

function request()
  local key = draws[position % count]
  position = position + 1
  if proof == "OWNER_HEADER" or proof == "OWNER_FIELD" then
    local owner = math.floor(key / per_owner)
    awaited[owner] = (awaited[owner] or 0) + 1
  end
  ffi.copy(digits, credentials and credentials + key * (width + 1) or string.format("%010d", key), width)
  return message
end

-- wrk does not say which request an answer belongs to, so it must name the owner of one that is still open.
local function is_awaited(name, at)
  local owner = name and at and tonumber(name:sub(at + 1, at + 8))
  local open = owner and awaited[owner]
  if open then
    awaited[owner] = open > 1 and open - 1 or nil
  end
  return open
end

local proofs = {
  STATUS = function() return true end,
  OWNER_HEADER = function(headers) return is_awaited(headers["X-Auth-Owner"], #"owner-") end,
  OWNER_FIELD = function(_, body)
    return body:find('"valid":true', 1, true) and is_awaited(body, select(2, body:find('"owner":"owner-', 1, true)))
  end,
  CONFIRMED = function(_, body) return body:find('"confirmed":true', 1, true) end,
}

function response(got, headers, body)
  if got ~= status or not proofs[proof](headers, body) then
    wrong, example = wrong + 1, got .. " " .. body
  end
end

function done(summary)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.timeout
  io.write(string.format("result %d %d %d %s\n", summary.requests, summary.duration,
    failed + threads[1]:get("wrong"), threads[1]:get("example")))
end
