#include "realtime/watch.h"

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>

#include <cerrno>

namespace {

thread_local twiddle::test::Offences* watched = nullptr;

void note_allocation() {
  if (watched != nullptr) ++watched->allocations;
}

template <class Function, class... Arguments>
int note_lock_and_call(const char* name, Arguments... arguments) {
  twiddle::test::Offences* const offences = watched;
  if (offences != nullptr) ++offences->locks;
  watched = nullptr;  // dlsym may allocate.
  const int result = reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name))(arguments...);
  watched = offences;
  return result;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

void* __libc_malloc(size_t);
void* __libc_calloc(size_t, size_t);
void* __libc_realloc(void*, size_t);
void* __libc_memalign(size_t, size_t);
void __libc_free(void*);

void* malloc(size_t bytes) noexcept {
  note_allocation();
  return __libc_malloc(bytes);
}

void* calloc(size_t count, size_t bytes) noexcept {
  note_allocation();
  return __libc_calloc(count, bytes);
}

void* realloc(void* memory, size_t bytes) noexcept {
  note_allocation();
  return __libc_realloc(memory, bytes);
}

void* aligned_alloc(size_t alignment, size_t bytes) noexcept {
  note_allocation();
  return __libc_memalign(alignment, bytes);
}

int posix_memalign(void** memory, size_t alignment, size_t bytes) noexcept {
  *memory = aligned_alloc(alignment, bytes);
  return *memory == nullptr ? ENOMEM : 0;
}

void free(void* memory) noexcept {
  if (memory != nullptr) note_allocation();
  __libc_free(memory);
}

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  return note_lock_and_call<int(pthread_mutex_t*)>("pthread_mutex_lock", mutex);
}

int pthread_rwlock_rdlock(pthread_rwlock_t* lock) noexcept {
  return note_lock_and_call<int(pthread_rwlock_t*)>("pthread_rwlock_rdlock", lock);
}

int pthread_rwlock_wrlock(pthread_rwlock_t* lock) noexcept {
  return note_lock_and_call<int(pthread_rwlock_t*)>("pthread_rwlock_wrlock", lock);
}

int sem_wait(sem_t* semaphore) {
  return note_lock_and_call<int(sem_t*)>("sem_wait", semaphore);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace twiddle::test {

Offences watch(const std::function<void()>& work) {
  Offences offences;
  watched = &offences;
  work();
  watched = nullptr;
  return offences;
}

}  // namespace twiddle::test
