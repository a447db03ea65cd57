# Turns Google Benchmark's CSV into ratios: WORK/twiddle…/SIZE over WORK/PEER/SIZE.
$1 ~ /_(mean|median|stddev|cv)$/ { next }
{
  time = $1 ~ /manual_time/ ? $3 : $4
  sub(/\/(process_time|iterations|repeats|manual_time).*/, "", $1)
  if (!($1 in least)) order[++count] = $1
  if (!($1 in least) || time < least[$1]) least[$1] = time
  label[$1] = $8
}
END {
  peers["real_fft"] = "fftw"; peers["convolver"] = "zita"; peers["job"] = "sox"
  for (i = 1; i <= count; i++) {
    name = order[i]
    split(name, part, "/")
    if (!(part[1] in peers)) {
      if (label[name] != "") printf "%-36s %s\n", name, label[name]
      else printf "%-36s %12.2f us\n", name, least[name] / 1000
      continue
    }
    peer = name
    if (sub(/\/true-stereo\//, "/twiddle/", peer)) {
      if (!(peer in least)) continue
      printf "%-36s %12.2f us  %6.2f x the cost of plain stereo\n", name, least[name] / 1000, least[name] / least[peer]
      continue
    }
    if (!sub(/\/twiddle[^\/]*\//, "/" peers[part[1]] "/", peer) || !(peer in least)) continue
    ratio = least[peer] / least[name]
    printf "%-36s %12.2f us  %6.2f x %s  %s\n", name, least[name] / 1000, ratio, peers[part[1]], label[name]
    if (part[1] != "real_fft") continue
    for (size = part[3]; size % 2 == 0;) size /= 2
    group = part[2] (size == 1 ? ", powers of two" : ", other lengths")
    if (!(group in members)) groups[++group_count] = group
    logs[group] += log(ratio); members[group]++
  }
  for (i = 1; i <= group_count; i++) {
    printf "geometric mean: %-36s %6.2f x fftw\n", groups[i], exp(logs[groups[i]] / members[groups[i]])
  }
}
