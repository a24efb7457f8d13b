//! Jobs on the task pools. None of these tests has a Bevy `App`.

use std::collections::HashSet;
use std::hint::black_box;
use std::sync::mpsc::channel;
use std::thread;
use std::time::Duration;

use poncelet_core::i18n::{self, Translations};

use super::workers::Workers;
use super::{Job, JobStatus};

const TIMEOUT: Duration = Duration::from_secs(60);

fn one_worker() -> Workers {
    Workers::new("test", 1, 1 << 20)
}

#[test]
fn a_job_is_running_until_it_has_a_result() {
    let (release, gate) = channel();
    let mut job = Job::start(move || gate.recv().unwrap());
    assert!(matches!(job.progress(), JobStatus::Running));
    release.send(7).unwrap();
    assert!(matches!(job.progress_within(TIMEOUT), JobStatus::Done(7)));
}

#[test]
fn successive_jobs_reuse_a_thread() {
    let workers = one_worker();
    let threads: HashSet<_> =
        (0..200).map(|_| Job::start_on(&workers, || thread::current().id()).wait().unwrap()).collect();
    assert!(threads.len() == 1 && !threads.contains(&thread::current().id()));
}

#[test]
fn each_job_has_the_language_of_its_caller_and_not_of_the_previous_job() {
    let workers = one_worker();
    let language_in_job = || Job::start_on(&workers, || Some(i18n::current_language()?.code)).wait().unwrap();
    i18n::set_language(
        Translations::built_in().languages().into_iter().find(|language| language.code == "de"),
    );
    assert_eq!(language_in_job().as_deref(), Some("de"));
    i18n::set_language(None);
    assert_eq!(language_in_job(), None);
}

#[test]
fn a_panic_loses_the_job_but_not_its_thread() {
    let workers = one_worker();
    let thread_id = || Job::start_on(&workers, || thread::current().id()).wait().unwrap();
    let before = thread_id();
    let mut job = Job::<()>::start_on(&workers, || panic!("on purpose"));
    assert!(matches!(job.progress_within(TIMEOUT), JobStatus::Lost));
    assert_eq!(thread_id(), before);
}

#[test]
fn blocked_jobs_do_not_delay_another() {
    for start in [Job::start, Job::start_with_large_stack] {
        let start: fn(Box<dyn FnOnce() + Send>) -> Job<()> = start;
        let mut releases = Vec::new();
        for _ in 0..9 {
            let (release, gate) = channel::<()>();
            start(Box::new(move || assert!(gate.recv().is_err())));
            releases.push(release);
            assert!(matches!(start(Box::new(|| ())).progress_within(TIMEOUT), JobStatus::Done(())));
        }
    }
}

#[test]
fn a_dropped_job_still_runs() {
    let (sender, receiver) = channel();
    drop(Job::start(move || sender.send(())));
    assert_eq!(receiver.recv_timeout(TIMEOUT), Ok(()));
}

#[test]
fn the_large_stack_holds_a_hundred_megabytes() {
    fn recurse(megabytes: usize) -> usize {
        let frame = [1_u8; 1 << 20];
        black_box(&frame);
        if megabytes == 0 { 0 } else { recurse(megabytes - 1) + usize::from(black_box(&frame)[0]) }
    }
    assert_eq!(Job::start_with_large_stack(|| recurse(100)).wait(), Some(100));
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_job_is_lost_if_no_thread_can_be_started() {
    let workers = Workers::new("test", 1, 1 << 60);
    assert_eq!(Job::start_on(&workers, || ()).wait(), None);
}
