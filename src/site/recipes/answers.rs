//! The fingerprint of the answer to everything that a page can read.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::inputs::classes;
use crate::links::{Links, Page};
use crate::model::{ClassId, Fingerprints, Model, Place, ProjectId};
use crate::reads::{Answers, Aspect, ClassKey, Question};
use crate::site::views::Views;
use crate::support::hashing;
use crate::support::ids::Id;
use crate::support::locking::lock;

pub struct SiteAnswers<'a> {
    views: &'a Views<'a>,
    links: &'a Links<'a>,
    model: &'a Model<'a>,
    pub fingerprints: &'a Fingerprints,
    /// For the questions that many pages ask, and that take long to answer.
    known: Mutex<FxHashMap<Question, u64>>,
}

impl Answers for SiteAnswers<'_> {
    fn key_of(&self, class: usize) -> ClassKey {
        self.fingerprints.key_of(ClassId::from_index(class))
    }

    fn class_with(&self, key: ClassKey) -> Option<usize> {
        self.fingerprints.class_with(key).map(Id::index)
    }

    fn of_class(&self, class: usize, aspect: Aspect) -> u64 {
        let class = ClassId::from_index(class);
        let find = || self.find_of_class(class, aspect);
        self.fingerprints.of_aspect(class, aspect, find)
    }

    fn to(&self, question: &Question, class: Option<usize>) -> u64 {
        if class.is_some() {
            return self.find(question, class.map(ClassId::from_index));
        }
        let known = || lock(&self.known);
        if let Some(&answer) = known().get(question) {
            return answer;
        }
        let answer = self.find(question, None);
        known().insert(question.clone(), answer);
        answer
    }
}

impl<'a> SiteAnswers<'a> {
    pub fn new(views: &'a Views, fingerprints: &'a Fingerprints) -> Self {
        let links = views.links();
        Self {
            views,
            links,
            model: links.model,
            fingerprints,
            known: Mutex::default(),
        }
    }

    fn find_of_class(&self, class: ClassId, aspect: Aspect) -> u64 {
        let prints = self.fingerprints;
        match aspect {
            Aspect::CallersPage => prints.of(&self.links.url(Page::Callers(class)).path),
            Aspect::Neighbours => prints.of(&self.views.neighbours[class]),
            Aspect::Mentions => prints.of(&self.views.mentions[class]),
            Aspect::Marks => hashing::of(&self.views.marks[class]),
            _ => self
                .model
                .fingerprint(class, aspect, prints)
                .unwrap_or(prints.everything),
        }
    }

    fn find(&self, question: &Question, class: Option<ClassId>) -> u64 {
        let (model, prints) = (self.model, self.fingerprints);
        let (inputs, layout) = (self.links.inputs, &self.links.layout);
        let guides = &inputs.guides;
        match question {
            Question::Everything => prints.everything,
            Question::Workspace => classes::hash(&inputs.workspace),
            Question::Project(index) => prints.of(model.project(ProjectId::from_index(*index))),
            Question::LibraryGraph => model.library_graph_fingerprint(),
            Question::ClassList => prints.of(&Vec::from_iter(model.classes().iter())),
            Question::LibraryAncestors => prints.of(&Vec::from_iter(model.library_ancestors())),
            Question::RenamedNames => model.renamed_names_fingerprint(),
            Question::ClassNamed { name, project } => {
                let project = project.map(|it| Place::Project(ProjectId::from_index(it)));
                let place = class.map(Place::Class).or(project);
                prints.of(&model.resolve(name, place.unwrap_or(Place::Outside)))
            }
            Question::FormalNamed(name) => model.some_class_has_formal(name).into(),
            Question::GuideList => guides.outline_hash(),
            Question::Guide(index) => hashing::of(guides.pages.get(*index).map(|it| &**it)),
            Question::Readme => hashing::of(guides.readme.as_deref()),
            Question::ProjectReadme(index) => {
                hashing::of(guides.project_readmes.get(index).map(|it| &**it))
            }
            Question::AttachmentList => {
                let names = inputs.attachments.iter().map(|it| (it.role, &it.name));
                hashing::of(Vec::from_iter(names))
            }
            Question::Attachment(index) => {
                hashing::of(inputs.attachments.get(*index).map(|it| &**it))
            }
            Question::FileList => self.of_files(|_| true),
            Question::GuideAndAttachmentUrls => {
                self.of_files(|page| matches!(page, Page::Guide(_) | Page::Attachment(_)))
            }
            Question::PageFor(path) => prints.of(&vec![
                layout.page_at(path),
                layout.page_showing(path),
                layout.page_for_folder(path),
                model.class_at(path).map(Page::Source),
            ]),
            Question::Shard(index) => prints.of(&*self.views.shards[*index]),
        }
    }

    fn of_files(&self, is_wanted: impl Fn(Page) -> bool) -> u64 {
        let files = self.links.layout.files.iter();
        let wanted = files.filter(|file| is_wanted(file.page));
        let paths = wanted.map(|file| (file.page, &file.url.path));
        self.fingerprints.of(&Vec::from_iter(paths))
    }
}
