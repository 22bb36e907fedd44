//! What the page asks for, and what it is told.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use oxhttp::model::StatusCode;
use serde_json::{Value, json};

use super::{
    exhibit,
    form::{self, Form},
    paper::{self, Gift, OnPaper},
};
use crate::{
    class::{self, Assignment, Decision, Grades, Holder, Student},
    document::files::File,
    paper::{OpenScan, shown},
    render::view::grades as words,
};

const SCRIPT: &str = "text/javascript; charset=utf-8";
const PAGE: [(&str, &str, &str); 9] = [
    (
        "",
        "text/html; charset=utf-8",
        include_str!("page/page.html"),
    ),
    (
        "page.css",
        "text/css; charset=utf-8",
        include_str!("page/page.css"),
    ),
    ("page.js", SCRIPT, include_str!("page/page.js")),
    ("common.js", SCRIPT, include_str!("page/common.js")),
    ("pages.js", SCRIPT, include_str!("page/pages.js")),
    ("strips.js", SCRIPT, include_str!("page/strips.js")),
    ("picker.js", SCRIPT, include_str!("page/picker.js")),
    ("tables.js", SCRIPT, include_str!("page/tables.js")),
    ("work.js", SCRIPT, include_str!("page/work.js")),
];

/// The class under review, and the place where its decisions are kept.
pub trait Class: Send {
    fn grades(&self) -> &Grades;
    fn assignment(&self) -> &Assignment;
    /// How to hand the results to the LMS, in order.
    fn steps(&self) -> &[String];
    /// Takes in what others have decided meanwhile.
    fn refresh(&mut self) -> Result<(), String>;
    /// Returns once the decision is on disk and the results follow it. `replaces` is the
    /// [`class::version`] that the marker saw.
    fn decide(
        &mut self,
        student: usize,
        replaces: &str,
        decision: &Decision,
    ) -> Result<(), NotSaved>;
    /// The same for a page of a stack, which the marker saw with `from`. With no student to give
    /// it `to`, it is set aside.
    fn give(&mut self, page: usize, from: Holder, to: Option<usize>) -> Result<(), NotSaved>;
}

pub enum NotSaved {
    /// Somebody else has decided on this student or page since the marker looked.
    Stale,
    Failed(String),
}

pub struct Reply {
    pub status: StatusCode,
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Reply {
    fn new(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status: StatusCode::OK,
            kind,
            body: body.into(),
        }
    }

    fn json(value: &Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    pub fn refusal(status: StatusCode, why: &str) -> Self {
        Self {
            status,
            ..Self::new("text/plain; charset=utf-8", why)
        }
    }
}

pub struct Session {
    class: Mutex<Box<dyn Class>>,
    /// The last scan that was drawn from. It is kept open, since the next page is probably in it too.
    last_scan: Mutex<Option<Arc<OpenScan>>>,
}

impl Session {
    pub fn new(class: impl Class + 'static) -> Self {
        Self {
            class: Mutex::new(Box::new(class)),
            last_scan: Mutex::default(),
        }
    }

    fn class(&self) -> MutexGuard<'_, Box<dyn Class>> {
        self.class.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn refreshed(&self) -> Result<MutexGuard<'_, Box<dyn Class>>, String> {
        let mut class = self.class();
        class.refresh().map(|()| class)
    }

    pub fn answer(&self, path: &str, posted: Option<&[u8]>) -> Reply {
        if let Some((_, kind, text)) = PAGE.into_iter().find(|(name, ..)| *name == path) {
            return Reply::new(kind, text);
        }
        let mut parts = path.split('/');
        let what = parts.next().unwrap_or("");
        let numbers: Vec<usize> = parts.map_while(|part| part.parse().ok()).collect();
        let count = match (what, self.class().grades()) {
            ("page" | "give", grades) => grades.pages.len(),
            (_, grades) => grades.students.len(),
        };
        let index = numbers.first().copied().filter(|&index| index < count);
        let reply = match (what, index, posted) {
            ("class", _, None) => self
                .refreshed()
                .map(|class| Reply::json(&overview(&**class))),
            ("student", Some(index), None) => self
                .refreshed()
                .map(|class| Reply::json(&details(&**class, index))),
            ("work", Some(index), None) => Ok(self.work(index)),
            ("exhibit", Some(index), None) => exhibit::bytes(&self.files(index), &numbers[1..])
                .map(|(kind, bytes)| Reply::new(kind, bytes)),
            ("page", Some(index), None) => self.page(index),
            ("give", Some(index), Some(gift)) => self.give(index, gift),
            ("mark", Some(index), Some(form)) => self.mark(index, form),
            ("decide", Some(index), Some(form)) => self.decide(index, form),
            _ => return Reply::refusal(StatusCode::NOT_FOUND, "There is no such page."),
        };
        reply.unwrap_or_else(|why| Reply::refusal(StatusCode::BAD_REQUEST, &why))
    }

    /// A copy, so that drawing a page keeps no save waiting.
    fn files(&self, index: usize) -> Vec<File> {
        self.class().grades().students[index].files.clone()
    }

    fn work(&self, index: usize) -> Reply {
        let marked = self.class().grades().students[index].marked.clone();
        let spot = marked.and_then(|report| report.referral?.spot);
        let mut work = json!(exhibit::list(&self.files(index), spot.as_ref()));
        work["pages"] = json!(paper::pages_to_load(self.class().grades(), index));
        Reply::json(&work)
    }

    fn page(&self, index: usize) -> Result<Reply, String> {
        let class = self.class();
        let page = &class.grades().pages[index];
        let (scan, index, sighting) = (page.scan.clone(), page.index, page.sighting.clone());
        drop(class);
        let open = scan.open().map_err(|why| why.to_string())?;
        *self
            .last_scan
            .lock()
            .unwrap_or_else(PoisonError::into_inner) = Some(open.clone());
        let jpeg = shown(&open, index, &sighting).map_err(|why| why.to_string())?;
        Ok(Reply::new("image/jpeg", jpeg))
    }

    fn give(&self, page: usize, gift: &[u8]) -> Result<Reply, String> {
        let Gift { from, to } = serde_json::from_slice(gift).map_err(|why| why.to_string())?;
        let mut class = self.class();
        let Grades {
            students, is_stack, ..
        } = class.grades();
        if !is_stack || to.is_some_and(|to| to >= students.len()) {
            return Err("the page cannot be given to that student".to_owned());
        }
        let saved = class.give(page, from.into(), to);
        after_saving(&**class, saved, "page")
    }

    fn mark(&self, index: usize, form: &[u8]) -> Result<Reply, String> {
        let (class, form) = (self.class(), Form::parse(form)?);
        Ok(Reply::json(&form.preview(
            class.assignment(),
            class.grades(),
            index,
        )?))
    }

    fn decide(&self, index: usize, form: &[u8]) -> Result<Reply, String> {
        let (mut class, mut form) = (self.class(), Form::parse(form)?);
        let decision = form.decision(class.assignment(), class.grades(), index)?;
        if decision.ruling.is_none() {
            return Err("enter the student's rows, or give a score".to_owned());
        }
        let saved = class.decide(index, &form.replaces, &decision);
        after_saving(&**class, saved, "student")
    }
}

fn after_saving(
    class: &dyn Class,
    saved: Result<(), NotSaved>,
    what: &str,
) -> Result<Reply, String> {
    match saved {
        Ok(()) => Ok(Reply::json(&overview(class))),
        Err(NotSaved::Stale) => Ok(Reply::refusal(
            StatusCode::CONFLICT,
            &format!("somebody else has decided on this {what} meanwhile"),
        )),
        Err(NotSaved::Failed(why)) => Err(why),
    }
}

fn overview(class: &dyn Class) -> Value {
    let grades = class.grades();
    let row = |student: &Student| {
        json!({
            "who": student.who(),
            "status": student.status(),
            "score": student.score(),
            "comment": student.stored_decision().comment,
        })
    };
    json!({
        "title": class.assignment().title,
        "most": grades.max_score,
        "summary": words::summary(grades),
        "steps": class.steps(),
        "pages": paper::movable_pages(grades, class.assignment()),
        "students": grades.students.iter().map(row).collect::<Vec<_>>(),
    })
}

fn details(class: &dyn Class, index: usize) -> Value {
    let student = &class.grades().students[index];
    let old_score = student
        .outdated
        .as_ref()
        .map(|old| class::Ruling::text(old.decision.ruling));
    let paper = OnPaper::of(class.grades(), class.assignment(), index);
    json!({
        "version": class::version(student),
        "pages": paper::pages_to_load(class.grades(), index),
        "isAllInStrips": paper.is_all_in_strips,
        "status": student.status(),
        "reason": words::reason_for_staff(student),
        "remarks": student.remarks,
        "tables": form::starts(class.assignment(), student, &paper),
        "score": form::typed_score(&student.decision),
        "oldScore": old_score,
        "comment": student.stored_decision().comment,
        "late": student.is_late(),
    })
}
